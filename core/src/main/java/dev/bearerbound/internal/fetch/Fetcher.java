package dev.bearerbound.internal.fetch;

import java.net.URI;

/** Gets a client's document or key set. Thread-safe. */
public interface Fetcher extends AutoCloseable {
  /** Gets the body of a 200 reply. */
  Fetched get(URI url) throws FetchException;

  @Override
  default void close() {}
}
