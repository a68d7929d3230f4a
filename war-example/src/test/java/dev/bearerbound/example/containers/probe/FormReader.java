package dev.bearerbound.example.containers.probe;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Uses up a form's body, as logging and CSRF filters do, and says what it found there. */
public class FormReader extends HttpFilter {
  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    response.setHeader("X-Grant-Type", request.getParameter("grant_type"));
    chain.doFilter(request, response);
  }
}
