package dev.bearerbound.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("try")
class FileMutexTest {
  @TempDir Path folder;

  /** Takes the lock if it is free, says what happened, and holds it until its input ends. */
  public static final class Rival {
    private Rival() {}

    public static void main(String[] arguments) {
      try (FileMutex.Held held = new FileMutex(Path.of(arguments[0])).acquire(Duration.ZERO)) {
        System.out.println("held");
        System.in.readAllBytes();
      } catch (IOException e) {
        System.out.println("refused");
      }
    }
  }

  @Test
  void anInterruptedWaiterPastItsDeadlineDoesNotTakeTheLockFromItsHolder() throws Exception {
    Path file = folder.resolve("lock");
    FutureTask<Boolean> waiter =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              new FileMutex(file).acquire(Duration.ZERO).close();
              return Thread.interrupted();
            });

    try (FileMutex.Held held = new FileMutex(file).acquire()) {
      new Thread(waiter).start();
      assertThat(attemptFromAnotherProcess(file)).isEqualTo("refused");
      assertThat(waiter).isNotDone();
    }

    assertThat(waiter.get()).as("still interrupted").isTrue();
    assertThat(attemptFromAnotherProcess(file)).isEqualTo("held");
  }

  @Test
  void aStuckProcessGivesAnErrorAndAKilledOneReleasesTheLock() throws Exception {
    Path file = folder.resolve("lock");
    Process rival = Elsewhere.start(Elsewhere.javaCommand(Rival.class, file));
    try {
      assertThat(rival.inputReader(UTF_8).readLine()).isEqualTo("held");
      assertThatThrownBy(() -> new FileMutex(file).acquire(Duration.ofMillis(20)))
          .isInstanceOf(IOException.class)
          .hasMessageContaining(file.toString());
    } finally {
      rival.destroyForcibly().waitFor();
    }

    assertThatCode(() -> new FileMutex(file).acquire().close()).doesNotThrowAnyException();
  }

  private static String attemptFromAnotherProcess(Path file) throws Exception {
    Process rival = Elsewhere.start(Elsewhere.javaCommand(Rival.class, file));
    rival.getOutputStream().close();
    return Elsewhere.output(rival);
  }
}
