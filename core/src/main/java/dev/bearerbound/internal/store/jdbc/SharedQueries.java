package dev.bearerbound.internal.store.jdbc;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets the callers that arrive during one query share the next, which the first of them runs on its
 * own thread. A batch takes no more keys once its query begins, so no answer is older than its
 * question. Thread-safe.
 *
 * <p>Only answers are shared. A caller whose batch fails or is slow, or who is interrupted, asks
 * for itself, so a bad connection costs one caller its answer, as it would with no sharing.
 */
final class SharedQueries<K, V> {
  static final int MOST_KEYS = 256;

  private static final class Batch<K, V> {
    final List<K> keys = new ArrayList<>();
    long began;

    /**
     * Empty after a failure. It wakes all who wait at once, where a latch has each wake the next.
     */
    final CompletableFuture<List<V>> answers = new CompletableFuture<>();
  }

  private final Function<List<K>, List<V>> query;
  private final long turnNanos;
  private final long patienceNanos;

  private final Lock lock = new ReentrantLock();
  private @Nullable Batch<K, V> latest;
  private @Nullable Batch<K, V> gathering;

  /**
   * Makes the queue.
   *
   * @param query gives an answer for each key, in order
   * @param turn how long after its start a query may hold up the next
   * @param patience how long a caller waits for another's query
   */
  SharedQueries(Function<List<K>, List<V>> query, Duration turn, Duration patience) {
    this.query = query;
    this.turnNanos = turn.toNanos();
    this.patienceNanos = patience.toNanos();
  }

  V ask(K key) {
    Batch<K, V> batch;
    Batch<K, V> before;
    int place;
    lock.lock();
    try {
      if (gathering == null || gathering.keys.size() == MOST_KEYS) {
        gathering = new Batch<>();
      }
      batch = gathering;
      before = latest;
      place = batch.keys.size();
      batch.keys.add(key);
    } finally {
      lock.unlock();
    }
    if (place == 0) {
      return lead(batch, before);
    }
    List<V> answers = await(batch, patienceNanos);
    return answers.isEmpty() ? query.apply(List.of(key)).get(0) : answers.get(place);
  }

  private V lead(Batch<K, V> batch, @Nullable Batch<K, V> before) {
    List<V> answers = List.of();
    try {
      if (before != null) {
        await(before, turnNanos - (System.nanoTime() - before.began));
      }
      begin(batch);
      answers = query.apply(batch.keys);
      return answers.get(0);
    } finally {
      batch.answers.complete(answers);
    }
  }

  private void begin(Batch<K, V> batch) {
    lock.lock();
    try {
      if (gathering == batch) {
        gathering = null;
      }
      batch.began = System.nanoTime();
      latest = batch;
    } finally {
      lock.unlock();
    }
  }

  /** Empty if none came. An interrupt ends the wait, and stays set for the pool to see. */
  private List<V> await(Batch<K, V> batch, long nanos) {
    try {
      return batch.answers.get(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return List.of();
    } catch (TimeoutException | ExecutionException e) {
      return List.of();
    }
  }
}
