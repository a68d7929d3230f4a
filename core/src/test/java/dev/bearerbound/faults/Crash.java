package dev.bearerbound.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.internal.files.Elsewhere;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * What a {@link Victim} had said when it was killed.
 *
 * @param acknowledged the last result of each task
 * @param unfinished the tasks that had begun and given no result
 */
record Crash(Map<String, String> acknowledged, Set<String> unfinished) {
  private static final int KILLED = 128 + 9;

  /** Starts a victim, lets each of its tasks succeed once, and kills it a random while later. */
  static Crash cause(List<Object> arguments, Path log, Random random)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(Elsewhere.javaCommand(Victim.class, arguments.toArray()));
    command.add(1, "-XX:+UseSerialGC");
    Process victim = new ProcessBuilder(command).redirectError(log.toFile()).start();
    Crash crash = new Crash(new HashMap<>(), new HashSet<>());
    try (BufferedReader said = victim.inputReader(UTF_8)) {
      crash.hearUntil(said, () -> crash.acknowledged.size() == Victim.TASKS);
      // A sweep is brief, so a third of the kills wait for one to begin.
      boolean aimed = random.nextInt(3) == 0;
      if (aimed) {
        crash.hearUntil(said, () -> crash.unfinished.contains(Victim.SWEEP));
      }
      LockSupport.parkNanos(random.nextLong(TimeUnit.MILLISECONDS.toNanos(aimed ? 20 : 100)));
      // Unlike the Process's own method, this leaves the pipe open to be read to its end.
      victim.toHandle().destroyForcibly();
      said.lines().forEach(crash::hear);
      assertThat(victim.waitFor()).as("%s", Files.readString(log, ISO_8859_1)).isEqualTo(KILLED);
      return crash;
    } finally {
      victim.destroyForcibly();
    }
  }

  private void hearUntil(BufferedReader said, BooleanSupplier enough) throws IOException {
    String line;
    while (!enough.getAsBoolean() && (line = said.readLine()) != null) {
      hear(line);
    }
  }

  private void hear(String line) {
    String[] words = line.split(" ", 2);
    if (words.length == 1) {
      unfinished.add(line);
    } else {
      unfinished.remove(words[0]);
      acknowledged.put(words[0], words[1]);
    }
  }
}
