package dev.bearerbound.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The one servlet of every variant. They differ only in how they come by the body. */
final class JsonServlet extends HttpServlet {
  interface Body {
    String of(HttpServletRequest request) throws Exception;
  }

  private final Body body;

  private JsonServlet(Body body) {
    this.body = body;
  }

  static void add(ServletContext context, String path, Body body) {
    context.addServlet(path, new JsonServlet(body)).addMapping(path);
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    byte[] bytes;
    try {
      bytes = body.of(request).getBytes(UTF_8);
    } catch (Exception e) {
      throw new ServletException(e);
    }
    response.setContentType("application/json");
    response.setContentLength(bytes.length);
    response.getOutputStream().write(bytes);
  }
}
