package dev.bearerbound.internal.client;

import dev.bearerbound.internal.fetch.FetchException;
import dev.bearerbound.internal.fetch.Fetcher;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.text.MalformedException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The public keys of clients, from their documents or their {@code jwks_uri}. Thread-safe. */
final class KeySets {
  /** Anyone can name a client, so no request makes the server ask its host more often. */
  private static final Duration PAUSE = Duration.ofSeconds(10);

  private final RemoteCache<List<ClientKey>> cache;
  private final Clock clock;

  KeySets(Fetcher fetcher, Clock clock) {
    this.cache = new RemoteCache<>(fetcher, clock, (url, text) -> ClientKey.parseSet(text));
    this.clock = clock;
  }

  /** A key id that the cached set lacks makes it fetch again, as the client may have rotated. */
  List<ClientKey> of(Proof proof, @Nullable String keyId) {
    if (proof.keysUri() != null) {
      return fetched(proof.keysUri(), keyId);
    }
    try {
      return proof.keys() == null ? List.of() : ClientKey.parseSet(proof.keys());
    } catch (MalformedException e) {
      return List.of();
    }
  }

  private List<ClientKey> fetched(URI url, @Nullable String keyId) {
    Instant now = clock.instant();
    Optional<RemoteCache.Copy<List<ClientKey>>> last = cache.last(url);
    Optional<RemoteCache.Copy<List<ClientKey>>> usable =
        last.filter(
            copy -> keyId == null || copy.value().stream().anyMatch(k -> keyId.equals(k.id())));
    Optional<RemoteCache.Copy<List<ClientKey>>> recent =
        usable
            .filter(copy -> now.isBefore(copy.staleAt()))
            .or(() -> last.filter(copy -> now.isBefore(copy.fetchedAt().plus(PAUSE))));
    try {
      return recent.isPresent() ? recent.get().value() : cache.fetch(url);
    } catch (FetchException | MalformedException e) {
      // Not invalid_client, at which the client would throw its tokens away.
      return usable
          .map(RemoteCache.Copy::value)
          .orElseThrow(
              () ->
                  ErrorCode.TEMPORARILY_UNAVAILABLE.because(
                      "The client's key set could not be fetched: " + e.getMessage()));
    }
  }
}
