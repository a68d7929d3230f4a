package dev.bearerbound.example.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs tasks on several threads, which start together. */
final class AtOnce {
  private static final int MAX_THREADS = 16;

  /** The work for one number. */
  interface Task<T> {
    T run(int number) throws Exception;
  }

  private AtOnce() {}

  /** Gives the results in the order of their numbers, which start at 0. */
  static <T> List<T> times(int count, Task<T> task) throws Exception {
    int threads = Math.min(count, MAX_THREADS);
    CountDownLatch start = new CountDownLatch(threads);
    List<Callable<T>> calls = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      calls.add(
          () -> {
            start.countDown();
            start.await();
            return task.run(number);
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> result : pool.invokeAll(calls)) {
        results.add(result.get());
      }
      return results;
    } finally {
      pool.shutdownNow();
    }
  }
}
