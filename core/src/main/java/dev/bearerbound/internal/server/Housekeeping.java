package dev.bearerbound.internal.server;

import dev.bearerbound.internal.client.Assertions;
import dev.bearerbound.internal.endpoint.Calls;
import dev.bearerbound.internal.flow.FlowRecords;
import dev.bearerbound.internal.flow.SetupLinks;
import dev.bearerbound.internal.grant.SharedSessions;
import dev.bearerbound.internal.token.GrantKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Erases what has expired, on two daemon threads that end when it is closed. */
final class Housekeeping implements AutoCloseable {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  /** So that a server that restarts often still sweeps. */
  private static final Duration FIRST_SWEEP = Duration.ofMinutes(5);

  private final Parts parts;
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean closed;

  Housekeeping(Parts parts) {
    this.parts = parts;
    Duration interval = parts.settings().storage().sweepInterval();
    // Apart, so that a sweep of a million grants does not keep a wrapped key alive.
    Duration often = interval.isZero() ? MINUTE : shorter(interval, MINUTE);
    repeat("bearerbound-expiry", often, often, () -> eraseShortLived(parts));
    if (!interval.isZero()) {
      repeat("bearerbound-sweep", shorter(interval, FIRST_SWEEP), interval, () -> sweep(parts));
    }
  }

  /** Flows, codes and links hold wrapped keys, so they go even with the sweep off. */
  static void eraseShortLived(Parts parts) {
    parts.accessTokens().cleanUp();
    parts.grants().cleanUp();
    parts.storage().flows().sweep(FlowRecords.KIND, cutOff(parts));
    parts.storage().store().sweep(SetupLinks.KIND, cutOff(parts));
    parts.storage().store().sweep(Assertions.KIND, cutOff(parts));
  }

  static void sweep(Parts parts) {
    parts.storage().store().sweep(GrantKey.KIND, cutOff(parts));
    parts.storage().store().sweep(SharedSessions.KIND, cutOff(parts));
  }

  @Override
  public void close() {
    closed = true;
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(10_000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Where nodes may share the store, another's clock may be behind this one's. */
  private static Instant cutOff(Parts parts) {
    return switch (parts.settings().storage().kind()) {
      case FILE, MEMORY -> parts.clock().instant();
      case JDBC, CUSTOM -> parts.clock().instant().minus(MINUTE);
    };
  }

  private void repeat(String name, Duration first, Duration then, Runnable task) {
    Runnable loop =
        () -> {
          try {
            for (Duration pause = first; !closed; pause = then) {
              Thread.sleep(pause.toMillis());
              runOnce(task);
            }
          } catch (InterruptedException e) {
            // Closed.
          }
        };
    Thread thread = new Thread(null, loop, name, 0, false);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void runOnce(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      if (!closed) {
        Calls.report(e, parts.events().trace("sweep", null));
      }
    }
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
