package dev.bearerbound.internal.client;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.bearerbound.internal.fetch.FetchException;
import dev.bearerbound.internal.fetch.Fetched;
import dev.bearerbound.internal.fetch.Fetcher;
import dev.bearerbound.internal.text.MalformedException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;

/**
 * Fetched and parsed documents, each fresh for as long as its HTTP headers say. Failures are not
 * kept. Requests for one URL share one fetch. Thread-safe.
 */
final class RemoteCache<T> {
  private static final long MAX_BYTES = 4L << 20;
  private static final int MAX_WAITING = 64;
  private static final Duration KEPT_FOR = Duration.ofDays(1);

  record Copy<T>(T value, Instant fetchedAt, Instant staleAt, int weight) {}

  private final Fetcher fetcher;
  private final Clock clock;
  private final BiFunction<URI, String, T> parser;
  private final ConcurrentMap<String, FutureTask<Copy<T>>> running = new ConcurrentHashMap<>();
  private final Semaphore waiting = new Semaphore(MAX_WAITING);
  private final Cache<String, Copy<T>> copies =
      Caffeine.newBuilder()
          .maximumWeight(MAX_BYTES)
          .weigher((String url, Copy<T> copy) -> copy.weight)
          .expireAfterWrite(KEPT_FOR)
          .executor(Runnable::run)
          .build();

  /** The parser throws {@link MalformedException}. */
  RemoteCache(Fetcher fetcher, Clock clock, BiFunction<URI, String, T> parser) {
    this.fetcher = fetcher;
    this.clock = clock;
    this.parser = parser;
  }

  /** The last copy, fresh or not, if it is less than a day old. */
  Optional<Copy<T>> last(URI url) {
    return Optional.ofNullable(copies.getIfPresent(url.toString()))
        .filter(copy -> clock.instant().isBefore(copy.fetchedAt.plus(KEPT_FOR)));
  }

  Optional<T> fresh(URI url) {
    return last(url).filter(copy -> clock.instant().isBefore(copy.staleAt)).map(Copy::value);
  }

  T get(URI url) throws FetchException {
    Optional<T> fresh = fresh(url);
    return fresh.isPresent() ? fresh.get() : fetch(url);
  }

  T fetch(URI url) throws FetchException {
    FutureTask<Copy<T>> mine = new FutureTask<>(() -> load(url));
    FutureTask<Copy<T>> theirs = running.putIfAbsent(url.toString(), mine);
    if (theirs == null) {
      mine.run();
      running.remove(url.toString(), mine);
      return outcome(mine);
    }
    // A slow host must not hold all of the container's threads. The fetcher limits those that
    // fetch, host by host, so a crowd that waits for one host does not shut out the others.
    if (!waiting.tryAcquire()) {
      throw new FetchException("too many requests are waiting for it; try again shortly");
    }
    try {
      return outcome(theirs);
    } finally {
      waiting.release();
    }
  }

  private T outcome(FutureTask<Copy<T>> task) throws FetchException {
    try {
      return task.get().value;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FetchException("the server is stopping");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof FetchException failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  private Copy<T> load(URI url) throws FetchException {
    Fetched fetched = fetcher.get(url);
    Instant now = clock.instant();
    int weight = 2 * (url.toString().length() + fetched.body().length()) + 1024;
    Copy<T> copy =
        new Copy<>(parser.apply(url, fetched.body()), now, now.plus(fetched.freshFor()), weight);
    copies.put(url.toString(), copy);
    return copy;
  }
}
