package dev.bearerbound.example.cluster;

import dev.bearerbound.config.OAuthConfig;
import dev.bearerbound.servlet.OAuthConfigurer;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;

/** Runs inside a node's application, and gives it a clock that the test can set wrong. */
public final class OffsetClock implements OAuthConfigurer {
  @Override
  public void configure(OAuthConfig.Builder config) {
    InstantSource source =
        () -> Instant.now().plus(Duration.parse(System.getProperty(NodeMain.CLOCK_OFFSET, "PT0S")));
    config.clock(source.withZone(ZoneOffset.UTC));
  }
}
