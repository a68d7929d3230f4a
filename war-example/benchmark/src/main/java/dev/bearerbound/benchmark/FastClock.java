package dev.bearerbound.benchmark;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Lets a soak of ten minutes outlast the flows, which the server remembers for thirty. */
final class FastClock extends Clock {
  static final int PACE = 30;

  private final long start = System.currentTimeMillis();

  @Override
  public long millis() {
    return start + PACE * (System.currentTimeMillis() - start);
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochMilli(millis());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    throw new UnsupportedOperationException("The library works in UTC");
  }
}
