package dev.bearerbound.internal.store;

import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoredRecord;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A version of a record whose whole content the holder has read or written. The file store can then
 * do less for each request than {@link Store} demands of it.
 */
public interface KnownVersion {
  /** Asks the store whether the record still has this version. */
  boolean isCurrent();

  /** As {@link Store#replace}. */
  OptionalLong replace(byte[] data, Instant expiresAt);

  /**
   * Reads a record to keep. Its version may be older than its data, and then is never current: the
   * holder reads again before the next use, and cannot replace it.
   */
  static Optional<StoredRecord> read(Store store, RecordKey key) {
    return store instanceof FileStore files ? files.readOnce(key) : store.read(key);
  }

  static KnownVersion of(Store store, RecordKey key, long version) {
    if (store instanceof FileStore files) {
      return files.known(key, version);
    }
    return new KnownVersion() {
      @Override
      public boolean isCurrent() {
        return store.version(key).equals(OptionalLong.of(version));
      }

      @Override
      public OptionalLong replace(byte[] data, Instant expiresAt) {
        return store.replace(key, version, data, expiresAt);
      }
    };
  }
}
