package dev.bearerbound.example.containers.probe;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Keeps its class loader alive on purpose, to show that the check for leaks can fail. */
public class LeakServlet extends HttpServlet {

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response) {
    Runtime.getRuntime().addShutdownHook(new Thread(this::destroy));
  }
}
