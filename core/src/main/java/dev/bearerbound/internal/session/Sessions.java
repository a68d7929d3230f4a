package dev.bearerbound.internal.session;

import dev.bearerbound.BearerSession;
import dev.bearerbound.config.SessionCodec;
import java.lang.reflect.Type;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the sessions of one server. Thread-safe. */
public final class Sessions {
  private final SessionCodec codec;
  private final @Nullable Duration defaultTtl;
  private final Clock clock;
  private final Map<Type, Boolean> immutable = new ConcurrentHashMap<>();

  /** The default life is that of an attribute that has none of its own. */
  public Sessions(SessionCodec codec, @Nullable Duration defaultTtl, Clock clock) {
    this.codec = codec;
    this.defaultTtl = defaultTtl;
    this.clock = clock;
  }

  public BearerSession over(SessionHome home) {
    return new LiveSession(home, this);
  }

  public Clock clock() {
    return clock;
  }

  SessionCodec codec() {
    return codec;
  }

  @Nullable Duration defaultTtl() {
    return defaultTtl;
  }

  boolean isImmutable(Type type) {
    return immutable.computeIfAbsent(type, Immutables::includes);
  }
}
