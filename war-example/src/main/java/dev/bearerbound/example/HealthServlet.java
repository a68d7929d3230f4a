package dev.bearerbound.example;

import dev.bearerbound.servlet.Bearerbound;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;

/** For a load balancer: 200 while the store and the key file answer, and 503 otherwise. */
public class HealthServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    boolean healthy = Bearerbound.server(request).isHealthy();
    response.setStatus(healthy ? 200 : 503);
    Json.send(response, Map.of("status", healthy ? "UP" : "DOWN"));
  }
}
