package dev.bearerbound.example.containers.probe;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Passes the request on, in the way and to the place that its query names. */
public class DispatchServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    String to = request.getParameter("to");
    switch (DispatcherType.valueOf(request.getParameter("by"))) {
      case FORWARD -> request.getRequestDispatcher(to).forward(request, response);
      case INCLUDE -> request.getRequestDispatcher(to).include(request, response);
      case ASYNC -> request.startAsync().dispatch(to);
      // The error pages of web.xml.
      case ERROR -> response.sendError(to.equals("/api/who") ? 409 : 410);
      case REQUEST -> throw new ServletException("Only a client can make a request");
    }
  }
}
