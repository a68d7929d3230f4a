package dev.bearerbound.example;

import dev.bearerbound.config.OAuthConfig;
import dev.bearerbound.servlet.OAuthConfigurer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;

/** Counts events, and serves the counts to Prometheus. In production, keep its path private. */
public class Metrics extends HttpServlet implements OAuthConfigurer {
  private static final PrometheusMeterRegistry REGISTRY =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  @Override
  public void configure(OAuthConfig.Builder config) {
    // Only the type is a tag: strangers choose client ids, and would fill the registry with them.
    config.listener(
        event ->
            REGISTRY
                .counter("bearerbound.events", "type", event.type().name().toLowerCase(Locale.ROOT))
                .increment());
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setContentType("text/plain; version=0.0.4; charset=utf-8");
    REGISTRY.scrape(response.getOutputStream());
  }
}
