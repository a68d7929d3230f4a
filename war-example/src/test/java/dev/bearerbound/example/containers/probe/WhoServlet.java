package dev.bearerbound.example.containers.probe;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Says that it ran, and for whom. */
public class WhoServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String who;
    try {
      who = request.getRemoteUser() + " with " + Bearer.session(request).getAttribute("key");
    } catch (IllegalStateException e) {
      who = "nobody: " + e.getMessage();
    }
    response.getOutputStream().write(("ran for " + who).getBytes(UTF_8));
  }
}
