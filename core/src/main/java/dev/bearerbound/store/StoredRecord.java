package dev.bearerbound.store;

import static java.util.Objects.requireNonNull;

import java.time.Instant;

/** A record as it was read. Immutable. */
public final class StoredRecord {
  private final long version;
  private final byte[] data;
  private final Instant expiresAt;

  /**
   * Makes a record.
   *
   * @param version its version
   * @param data its content, which is copied
   * @param expiresAt when it may be swept
   */
  public StoredRecord(long version, byte[] data, Instant expiresAt) {
    this.version = version;
    this.data = data.clone();
    this.expiresAt = requireNonNull(expiresAt, "expiresAt");
  }

  /** {@return the version to give to {@link Store#replace}} */
  public long version() {
    return version;
  }

  /** {@return a copy of the content} */
  public byte[] data() {
    return data.clone();
  }

  /** {@return when the record may be swept} */
  public Instant expiresAt() {
    return expiresAt;
  }
}
