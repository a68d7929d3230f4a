package dev.bearerbound.internal.cli;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongConsumer;

/** Counts the steps of long work, and reports now and then. Short work reports nothing. */
final class Progress {
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  private final Clock clock;
  private final LongConsumer report;
  private Instant next;
  private long count;

  Progress(Clock clock, LongConsumer report) {
    this.clock = clock;
    this.report = report;
    this.next = clock.instant().plus(INTERVAL);
  }

  void step() {
    count++;
    Instant now = clock.instant();
    if (!now.isBefore(next)) {
      report.accept(count);
      next = now.plus(INTERVAL);
    }
  }
}
