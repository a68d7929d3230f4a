package dev.bearerbound.example.containers.probe;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/**
 * Leaks its class loader on purpose, to show that a leak would be found.
 *
 * <p>Java 17 itself holds on to whichever record last had its methods linked (the asTypeCache of
 * the handles in java.lang.runtime.ObjectMethods), and so to one application that is gone. That
 * does not grow with redeploys. This servlet takes that place, so that any other leak shows.
 */
public class LeakServlet extends HttpServlet {
  private record Last(LeakServlet servlet) {}

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::destroy));
    Last last = new Last(this);
    response.getWriter().print(last.toString() + last.hashCode() + last.equals(new Last(this)));
  }
}
