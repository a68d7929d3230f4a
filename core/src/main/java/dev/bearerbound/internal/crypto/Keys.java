package dev.bearerbound.internal.crypto;

import dev.bearerbound.store.StoreException;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a running server, which follow the key file as the command line changes it. While the
 * file is missing, damaged or another one, the last good keys stay in use. Thread-safe.
 */
public final class Keys {
  private static final long SECOND = 1000;

  private record State(KeyRing ring, Object stamp, long checkedAt, @Nullable String problem) {}

  private final KeyFile file;
  private final Clock clock;
  private final Consumer<String> onProblem;
  private volatile State state;

  /** Reads the file. Each later problem with it is reported once. */
  public Keys(KeyFile file, Clock clock, Consumer<String> onProblem) {
    this.file = file;
    this.clock = clock;
    this.onProblem = onProblem;
    Object stamp = file.stamp();
    this.state = new State(file.read(), stamp, clock.millis(), null);
  }

  /** The keys as the file has them now. */
  public KeyRing ring() {
    return check().ring;
  }

  /** The keys as the file had them at most a second ago. */
  public KeyRing recentRing() {
    State known = state;
    return Math.abs(clock.millis() - known.checkedAt) < SECOND ? known.ring : ring();
  }

  /**
   * Finds a generation, also one that was added a moment ago. A flood of unknown ids costs a stat
   * call each: the file is read only when it has changed.
   */
  public Optional<Generation> find(String id) {
    return recentRing().find(id).or(() -> verifiedRing().find(id));
  }

  /** The keys as the file has them now, or a {@link StoreException} if that cannot be known. */
  public KeyRing verifiedRing() {
    State now = check();
    if (now.problem != null) {
      throw new StoreException(now.problem);
    }
    return now.ring;
  }

  private State check() {
    Object stamp = file.stamp();
    State known = state;
    boolean recent = Math.abs(clock.millis() - known.checkedAt) < SECOND;
    return recent && stamp.equals(known.stamp) ? known : refresh();
  }

  private synchronized State refresh() {
    State known = state;
    Object stamp = file.stamp();
    KeyRing ring = known.ring;
    String problem = null;
    if (!stamp.equals(known.stamp) || known.problem != null) {
      try {
        ring = sameFile(file.read(), known.ring);
      } catch (StoreException e) {
        problem = String.valueOf(e.getMessage());
      }
    }
    State fresh = new State(ring, stamp, clock.millis(), problem);
    state = fresh;
    if (problem != null && !problem.equals(known.problem)) {
      onProblem.accept(problem);
    }
    return fresh;
  }

  private KeyRing sameFile(KeyRing read, KeyRing known) {
    if (!read.fingerprint().equals(known.fingerprint())) {
      throw new StoreException(
          "The key file " + file.path() + " has been replaced by another. Put the old one back.");
    }
    return read;
  }
}
