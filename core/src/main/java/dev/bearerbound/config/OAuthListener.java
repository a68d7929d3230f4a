package dev.bearerbound.config;

/** Hears what the server does, for metrics, alerts or a record of its own. */
@FunctionalInterface
public interface OAuthListener {
  /**
   * Takes an event, on the thread that caused it, so it should be quick. What it throws is logged
   * and harms nothing.
   *
   * @param event what happened
   */
  void onEvent(OAuthEvent event);
}
