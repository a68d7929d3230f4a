package dev.bearerbound.internal.event;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Clock;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes at most 100 lines a minute of each category, so that a flood can neither fill the disk nor
 * hide another kind of problem. Categories come from a fixed set, never from a request.
 */
final class ThrottledLog {
  private static final int LINES_PER_MINUTE = 100;

  private record Minute(long number, AtomicLong lines) {}

  private final Logger logger;
  private final Clock clock;
  private final ConcurrentMap<String, Minute> minutes = new ConcurrentHashMap<>();

  ThrottledLog(Logger logger, Clock clock) {
    this.logger = logger;
    this.clock = clock;
  }

  void write(String category, Level level, Supplier<String> line, @Nullable Throwable thrown) {
    if (!logger.isLoggable(level)) {
      return;
    }
    long now = clock.millis() / 60_000;
    Minute minute =
        minutes.compute(
            category,
            (name, last) ->
                last != null && last.number == now ? last : new Minute(now, new AtomicLong()));
    long count = minute.lines.incrementAndGet();
    if (count <= LINES_PER_MINUTE) {
      logger.log(level, line.get(), thrown);
    } else if (count == LINES_PER_MINUTE + 1) {
      logger.log(level, "More lines about \"" + category + "\" are left out for this minute");
    }
  }
}
