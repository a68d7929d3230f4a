package dev.bearerbound.store;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Versioned, expiring byte records. The protocol is written once on top of this interface, and has
 * encrypted what needs it. {@code StoreContract} in the test fixtures checks an implementation.
 *
 * <p>Implementations are thread-safe. Each method is atomic; when it returns, its effect is durable
 * and visible to every node. A store has no clock: it serves a record, expired or not, until that
 * is deleted or swept. A failure is a {@link StoreException}, never an empty result.
 *
 * <p>A version is an opaque number. A key never has the same version twice, even after its record
 * was deleted and created again.
 */
public interface Store extends AutoCloseable {
  /**
   * Reads a record.
   *
   * @param key which one
   * @return the record, if there is one
   */
  Optional<StoredRecord> read(RecordKey key);

  /**
   * Reads a record's version only. This runs on every protected request, so it should be cheap.
   *
   * @param key which one
   * @return the version, if there is a record
   */
  OptionalLong version(RecordKey key);

  /**
   * Creates a record unless there is one.
   *
   * @param key which one
   * @param data its content
   * @param expiresAt when it may be swept; kept to the millisecond, at most in the year 9999
   * @return its version, or empty if the key was taken
   */
  OptionalLong create(RecordKey key, byte[] data, Instant expiresAt);

  /**
   * Replaces a record if it still has a version.
   *
   * @param key which one
   * @param version the version that the caller read
   * @param data its new content
   * @param expiresAt when it may be swept
   * @return its new version, or empty if it has another version or is gone
   */
  OptionalLong replace(RecordKey key, long version, byte[] data, Instant expiresAt);

  /**
   * Deletes a record, even a damaged one.
   *
   * @param key which one
   * @return whether this call deleted it; true for at most one of several concurrent calls
   */
  boolean delete(RecordKey key);

  /**
   * Lists keys in any order, in bounded memory. The caller closes the stream, and may use the store
   * while it is open. A record that exists throughout is listed exactly once.
   *
   * @param kind the kind of record
   * @return the keys
   */
  Stream<RecordKey> list(String kind);

  /**
   * Deletes expired records, in bounded memory. A record that is renewed meanwhile stays, and so
   * does one that is damaged. It ends early when the thread is interrupted.
   *
   * @param kind the kind of record
   * @param now records that expire at or before this go
   * @return how many went
   */
  long sweep(String kind, Instant now);

  /** Releases what the store holds. The server calls this when it stops. */
  @Override
  default void close() {}
}
