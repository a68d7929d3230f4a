package dev.bearerbound.internal.session;

import dev.bearerbound.BearerSession;
import dev.bearerbound.config.SessionCodec;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Makes the sessions of one server.
 *
 * @param defaultTtl the life of an attribute that has none of its own
 */
public record Sessions(SessionCodec codec, @Nullable Duration defaultTtl, Clock clock) {
  public BearerSession over(SessionHome home) {
    return new LiveSession(home, this);
  }
}
