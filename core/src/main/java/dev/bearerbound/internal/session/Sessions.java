package dev.bearerbound.internal.session;

import dev.bearerbound.BearerSession;
import dev.bearerbound.config.SessionCodec;
import java.lang.reflect.Type;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes the sessions of one server.
 *
 * @param defaultTtl the life of an attribute that has none of its own
 */
public record Sessions(
    SessionCodec codec, @Nullable Duration defaultTtl, Clock clock, Map<Type, Boolean> immutable) {
  public Sessions(SessionCodec codec, @Nullable Duration defaultTtl, Clock clock) {
    this(codec, defaultTtl, clock, new ConcurrentHashMap<>());
  }

  boolean isImmutable(Type type) {
    return immutable.computeIfAbsent(type, Immutables::includes);
  }

  public BearerSession over(SessionHome home) {
    return new LiveSession(home, this);
  }
}
