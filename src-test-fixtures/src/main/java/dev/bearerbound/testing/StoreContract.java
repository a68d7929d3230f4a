package dev.bearerbound.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoredRecord;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Checks a {@link Store} against its contract. Extend it, and JUnit runs the checks:
 *
 * <pre>{@code
 * class MyStoreTest extends StoreContract {
 *   protected Store openStore() {
 *     return new MyStore();
 *   }
 * }
 * }</pre>
 *
 * <p>Each check opens a store, calls it from up to eight threads, and closes it. The store need not
 * be empty: each check writes records of a random kind of its own, and leaves them there.
 */
public abstract class StoreContract {
  private static final int THREADS = 8;
  private static final int ROUNDS = 25;
  private static final Instant NOW = Instant.parse("2001-02-03T04:05:06.007Z");
  private static final Instant LATER = Instant.parse("9999-12-31T23:59:59.999Z");

  private final String kind = randomKind();
  private final RecordKey key = key(0);

  @SuppressWarnings("NullAway.Init") // JUnit sets it before each check.
  private Store store;

  /** Makes the checks. */
  protected StoreContract() {}

  /**
   * Opens the store for one check.
   *
   * @return the store, which the check closes
   * @throws Exception if it cannot be opened
   */
  protected abstract Store openStore() throws Exception;

  @BeforeEach
  final void openTheStore() throws Exception {
    store = openStore();
  }

  @AfterEach
  final void closeTheStore() {
    if (store != null) {
      store.close();
    }
  }

  @Test
  final void aMissingRecordIsEmptyAndStaysMissing() {
    assertTrue(store.replace(key, 1, bytes(1), LATER).isEmpty());
    assertFalse(store.delete(key));
    assertTrue(store.read(key).isEmpty());
    assertTrue(store.version(key).isEmpty());
    assertEquals(List.of(), listed());
    assertEquals(0, store.sweep(kind, LATER));
  }

  @Test
  final void dataOfAnySizeComesBackAsItWasWritten() {
    for (int size : new int[] {0, 1, 4096, 2 << 20}) {
      byte[] data = new byte[size];
      new Random(size).nextBytes(data);
      long version = store.create(key(size), data, LATER).orElseThrow();
      assertHolds(key(size), version, data, LATER);
    }
  }

  @Test
  final void theCallersArrayIsNotKept() {
    byte[] data = bytes(1);
    long version = store.create(key, data, LATER).orElseThrow();
    Arrays.fill(data, (byte) 9);
    assertHolds(key, version, bytes(1), LATER);
  }

  @Test
  final void keysDifferByKindAndByEveryDigit() {
    List<RecordKey> keys =
        List.of(
            new RecordKey(kind, "ab"),
            new RecordKey(kind, "ab0"),
            new RecordKey(kind, "ab" + "0".repeat(62)),
            new RecordKey(kind, "ab" + "0".repeat(61) + "1"),
            new RecordKey(randomKind(), "ab"));
    keys.forEach(each -> assertTrue(store.create(each, bytes(1), NOW).isPresent(), each::toString));
    assertEquals(keys.subList(0, 4), listed());
    assertEquals(4, store.sweep(kind, NOW));
    assertTrue(store.read(keys.get(4)).isPresent());
  }

  @Test
  final void anExpiredRecordIsServedAndKeepsItsKey() {
    long version = store.create(key, bytes(1), NOW).orElseThrow();
    assertTrue(store.create(key, bytes(2), LATER).isEmpty());
    assertHolds(key, version, bytes(1), NOW);
  }

  @Test
  final void replaceNeedsTheCurrentVersion() {
    long first = store.create(key, bytes(1), NOW).orElseThrow();
    long second = store.replace(key, first, bytes(2), LATER).orElseThrow();
    assertTrue(store.replace(key, first, bytes(3), NOW).isEmpty());
    assertHolds(key, second, bytes(2), LATER);
    assertTrue(store.delete(key));
    assertTrue(store.replace(key, second, bytes(4), LATER).isEmpty());
    assertTrue(store.version(key).isEmpty());
  }

  @Test
  final void aVersionNeverRepeatsEvenAfterADeleteOrASweep() {
    Set<Long> seen = new HashSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      long created = store.create(key, bytes(1), NOW).orElseThrow();
      assertTrue(seen.add(created));
      assertTrue(seen.add(store.replace(key, created, bytes(1), NOW).orElseThrow()));
      assertTrue(round % 2 == 0 ? store.delete(key) : store.sweep(kind, NOW) == 1);
    }
  }

  @Test
  final void theSweepTakesWhatExpiresAtOrBeforeItsTime() {
    store.create(key(1), bytes(1), NOW.minusMillis(1));
    store.create(key(2), bytes(2), NOW);
    store.create(key(3), bytes(3), NOW.plusMillis(1));
    assertEquals(2, store.sweep(kind, NOW));
    assertEquals(List.of(key(3)), listed());
  }

  @Test
  final void anInterruptedSweepEndsEarlyAndTheNextOneFinishes() {
    int count = 1100;
    IntStream.range(0, count).forEach(i -> store.create(key(i), bytes(i), NOW));
    assertEquals(count, listed().size());
    long first;
    Thread.currentThread().interrupt();
    try {
      first = store.sweep(kind, NOW);
    } finally {
      assertTrue(Thread.interrupted(), "the interrupt stays set");
    }
    assertTrue(first < count);
    assertEquals(count - first, store.sweep(kind, NOW));
    assertEquals(List.of(), listed());
  }

  @Test
  final void eachRecordIsListedOnceWhileTheCallerWrites() {
    List<RecordKey> keys = IntStream.range(0, 600).mapToObj(this::key).toList();
    keys.forEach(each -> store.create(each, bytes(1), LATER));
    Set<RecordKey> seen = new HashSet<>();
    try (Stream<RecordKey> listing = store.list(kind)) {
      listing.forEach(
          each -> {
            assertTrue(seen.add(each));
            assertTrue(
                store
                    .replace(each, store.version(each).orElseThrow(), bytes(2), LATER)
                    .isPresent());
          });
    }
    assertEquals(Set.copyOf(keys), seen);
  }

  @Test
  final void oneOfManyRacingCreatesReplacesOrDeletesWins() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      int creator = onlyWinner(i -> store.create(key, bytes(i), LATER).isPresent());
      StoredRecord created = store.read(key).orElseThrow();
      assertArrayEquals(bytes(creator), created.data());
      int replacer =
          onlyWinner(i -> store.replace(key, created.version(), bytes(i), LATER).isPresent());
      assertArrayEquals(bytes(replacer), store.read(key).orElseThrow().data());
      onlyWinner(i -> store.delete(key));
    }
  }

  @Test
  final void racingUpdatesLoseNothingAndEachVersionHasOneContent() throws Exception {
    Map<Long, Integer> contents = new ConcurrentHashMap<>();
    store.create(key, bytes(0), LATER);
    race(
        thread -> {
          for (int done = 0; done < ROUNDS; ) {
            StoredRecord stored = store.read(key).orElseThrow();
            int count = ByteBuffer.wrap(stored.data()).getInt();
            assertEquals(count, contents.computeIfAbsent(stored.version(), version -> count));
            if (store.replace(key, stored.version(), bytes(count + 1), LATER).isPresent()) {
              done++;
            }
          }
          return true;
        });
    assertArrayEquals(bytes(THREADS * ROUNDS), store.read(key).orElseThrow().data());
  }

  @Test
  final void aRecordIsEitherRenewedOrSweptOnce() throws Exception {
    for (int round = 0; round < 4 * ROUNDS; round++) {
      long version = store.create(key, bytes(1), NOW).orElseThrow();
      int winner =
          onlyWinner(
              i ->
                  i % 2 == 0
                      ? store.replace(key, version, bytes(2), LATER).isPresent()
                      : store.sweep(kind, NOW) == 1);
      assertEquals(winner % 2 == 0, store.delete(key), "a renewed record stays");
    }
  }

  private void assertHolds(RecordKey which, long version, byte[] data, Instant expiresAt) {
    StoredRecord stored = store.read(which).orElseThrow();
    assertEquals(version, stored.version());
    assertEquals(OptionalLong.of(version), store.version(which));
    assertArrayEquals(data, stored.data());
    assertEquals(expiresAt, stored.expiresAt());
  }

  private List<RecordKey> listed() {
    try (Stream<RecordKey> keys = store.list(kind)) {
      return keys.sorted(Comparator.comparing(RecordKey::id)).toList();
    }
  }

  /** Ids are spread as random ones are. */
  private RecordKey key(int number) {
    return new RecordKey(kind, HexFormat.of().toHexDigits(number * 0x9e3779b97f4a7c15L));
  }

  private static byte[] bytes(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }

  private static String randomKind() {
    return ThreadLocalRandom.current()
        .ints(32, 'a', 'z' + 1)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }

  private static int onlyWinner(IntPredicate attempt) throws Exception {
    List<Integer> winners = race(attempt);
    assertEquals(1, winners.size(), "winners of the race");
    return winners.get(0);
  }

  private static List<Integer> race(IntPredicate attempt) throws Exception {
    CyclicBarrier start = new CyclicBarrier(THREADS);
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      List<Future<Boolean>> results = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        int thread = i;
        results.add(
            threads.submit(
                () -> {
                  start.await();
                  return attempt.test(thread);
                }));
      }
      List<Integer> winners = new ArrayList<>();
      for (int i = 0; i < THREADS; i++) {
        if (results.get(i).get(2, TimeUnit.MINUTES)) {
          winners.add(i);
        }
      }
      return winners;
    } finally {
      threads.shutdownNow();
    }
  }
}
