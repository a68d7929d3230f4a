package dev.bearerbound.internal.store;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.internal.files.PrivateFiles;
import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoreException;
import dev.bearerbound.store.StoredRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps each record in a file, {@code <kind>/<shard>/<id>}. Readers take no lock, since a file is
 * only ever replaced whole. Any number of processes on one machine can share the folder.
 */
public final class FileStore implements Store {
  private static final Logger LOG = System.getLogger(FileStore.class.getName());
  private static final Pattern SHARD = Pattern.compile("[0-9a-f]{2}");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{2,64}");

  private final Path root;
  private final InstantSource clock;
  private final Shards shards;

  /**
   * Opens the store, and makes its folder if need be.
   *
   * @throws ConfigurationException if the folder cannot be written
   */
  public FileStore(Path root) {
    this(root, InstantSource.system());
  }

  FileStore(Path root, InstantSource clock) {
    this.root = root.toAbsolutePath();
    this.clock = clock;
    try {
      shards = new Shards(this.root);
      Path probe = Files.createTempFile(this.root, ".probe", null);
      try {
        FileVersions.raise(probe, FileVersions.of(probe), clock.instant());
      } finally {
        Files.delete(probe);
      }
    } catch (IOException e) {
      throw new ConfigurationException(
          ("Cannot write to the folder %s (%s). Give this user write access to it, or set"
                  + " oauth.dataDir or oauth.sessions.dataPath to another.")
              .formatted(this.root, e),
          e);
    }
  }

  @Override
  public Optional<StoredRecord> read(RecordKey key) {
    while (true) {
      Optional<StoredRecord> stored = readOnce(key);
      // Versions never repeat: the same one before and after means that the data is its own.
      if (stored.isEmpty() || version(key).equals(OptionalLong.of(stored.get().version()))) {
        return stored;
      }
    }
  }

  /** If a writer comes between, the data is newer than the version. */
  Optional<StoredRecord> readOnce(RecordKey key) {
    Path file = file(key);
    try {
      return Optional.of(RecordFile.read(key, file, FileVersions.of(file)));
    } catch (NoSuchFileException e) {
      requireRoot();
      return Optional.empty();
    } catch (IOException e) {
      throw failure("read", file, e);
    }
  }

  @Override
  public OptionalLong version(RecordKey key) {
    return version(file(key));
  }

  private OptionalLong version(Path file) {
    try {
      return OptionalLong.of(FileVersions.of(file));
    } catch (NoSuchFileException e) {
      requireRoot();
      return OptionalLong.empty();
    } catch (IOException e) {
      throw failure("read", file, e);
    }
  }

  @Override
  public OptionalLong create(RecordKey key, byte[] data, Instant expiresAt) {
    byte[] content = RecordFile.encode(key, data, expiresAt);
    return change(
        key,
        () -> {
          if (version(key).isPresent()) {
            return OptionalLong.empty();
          }
          PrivateFiles.createDirectories(folder(key.kind(), Shards.of(key)));
          OptionalLong version = swapIn(file(key), content, shards.floor(Shards.of(key)));
          syncFolder(key.kind(), Shards.of(key));
          return version;
        });
  }

  @Override
  public OptionalLong replace(RecordKey key, long version, byte[] data, Instant expiresAt) {
    // Reading throws rather than overwrite a record that is damaged, or of a newer format.
    return read(key).filter(stored -> stored.version() == version).isPresent()
        ? known(key, version).replace(data, expiresAt)
        : OptionalLong.empty();
  }

  /** It keeps the path, since building that would be a good part of what a warm request costs. */
  KnownVersion known(RecordKey key, long version) {
    Path file = file(key);
    return new KnownVersion() {
      @Override
      public boolean isCurrent() {
        return version(file).equals(OptionalLong.of(version));
      }

      @Override
      public OptionalLong replace(byte[] data, Instant expiresAt) {
        byte[] content = RecordFile.encode(key, data, expiresAt);
        OptionalLong written =
            change(key, () -> isCurrent() ? swapIn(file, content, version) : OptionalLong.empty());
        if (written.isPresent()) {
          // The shard's next writer need not wait for this: it syncs the same folder itself.
          syncFolder(key.kind(), Shards.of(key));
        }
        return written;
      }
    };
  }

  @Override
  public boolean delete(RecordKey key) {
    return change(
        key,
        () -> {
          OptionalLong version = version(key);
          if (version.isPresent()) {
            remove(key, version.getAsLong());
            syncFolder(key.kind(), Shards.of(key));
          }
          return version.isPresent();
        });
  }

  @Override
  public Stream<RecordKey> list(String kind) {
    return shardsOf(kind).stream().flatMap(shard -> keysIn(kind, shard).stream());
  }

  @Override
  public long sweep(String kind, Instant now) {
    long swept = 0;
    for (String shard : shardsOf(kind)) {
      if (Thread.currentThread().isInterrupted()) {
        break;
      }
      swept += sweep(kind, shard, now);
    }
    return swept;
  }

  private long sweep(String kind, String shard, Instant now) {
    long swept =
        keysIn(kind, shard).stream()
            .takeWhile(key -> !Thread.currentThread().isInterrupted())
            .filter(key -> seemsExpired(key, now) && change(key, () -> removeIfExpired(key, now)))
            .count();
    if (swept > 0) {
      syncFolder(kind, shard);
    }
    return swept;
  }

  private void syncFolder(String kind, String shard) {
    try {
      PrivateFiles.syncFolder(folder(kind, shard));
    } catch (IOException e) {
      throw failure("write", folder(kind, shard), e);
    }
  }

  private boolean seemsExpired(RecordKey key, Instant now) {
    try {
      return !RecordFile.expiry(key, file(key)).isAfter(now);
    } catch (NoSuchFileException deletedMeanwhile) {
      return false;
    } catch (IOException e) {
      return skip(failure("read", file(key), e));
    } catch (StoreException e) {
      return skip(e);
    }
  }

  private boolean removeIfExpired(RecordKey key, Instant now) throws IOException {
    Optional<StoredRecord> expired;
    try {
      expired = read(key).filter(stored -> !stored.expiresAt().isAfter(now));
    } catch (StoreException e) {
      return skip(e);
    }
    if (expired.isPresent()) {
      remove(key, expired.get().version());
    }
    return expired.isPresent();
  }

  private static boolean skip(StoreException unreadable) {
    LOG.log(Level.WARNING, "The sweep skips a record. " + unreadable.getMessage());
    return false;
  }

  private OptionalLong swapIn(Path file, byte[] content, long above) throws IOException {
    return OptionalLong.of(
        PrivateFiles.swapIn(
            file, content, next -> FileVersions.raise(next, above, clock.instant())));
  }

  private void remove(RecordKey key, long version) throws IOException {
    shards.raiseFloor(Shards.of(key), version);
    Files.delete(file(key));
  }

  private <T> T change(RecordKey key, Shards.Work<T> work) {
    try {
      return shards.locked(Shards.of(key), work);
    } catch (IOException e) {
      requireRoot();
      throw failure("write", file(key), e);
    }
  }

  private List<String> shardsOf(String kind) {
    // The key's constructor refuses a kind that is not safe as a file name.
    Path folder = root.resolve(new RecordKey(kind, "00").kind());
    try {
      return names(folder).stream().filter(SHARD.asMatchPredicate()).toList();
    } catch (IOException e) {
      throw failure("list", folder, e);
    }
  }

  /**
   * Holds the lock because some file systems miss or repeat a name that is replaced while they list
   * it. Writers hold it too, so a temporary file found here was left by a crash, and is removed.
   */
  private List<RecordKey> keysIn(String kind, String shard) {
    Path folder = folder(kind, shard);
    try {
      return shards.locked(
          shard,
          () -> {
            List<RecordKey> keys = new ArrayList<>();
            for (String name : names(folder)) {
              if (PrivateFiles.isTemporary(name)) {
                Files.deleteIfExists(folder.resolve(name));
              } else if (name.startsWith(shard) && ID.matcher(name).matches()) {
                keys.add(new RecordKey(kind, name));
              }
            }
            return keys;
          });
    } catch (IOException e) {
      throw failure("list", folder, e);
    }
  }

  private List<String> names(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).toList();
    } catch (NoSuchFileException e) {
      requireRoot();
      return List.of();
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private Path folder(String kind, String shard) {
    return root.resolve(kind + "/" + shard);
  }

  private Path file(RecordKey key) {
    return root.resolve(key.kind() + '/' + Shards.of(key) + '/' + key.id());
  }

  /** A lost disk must not look like revoked grants, or clients would throw their tokens away. */
  private void requireRoot() {
    if (!shards.exist()) {
      throw new StoreException("The store in " + root + " has been removed or unmounted");
    }
  }

  private static StoreException failure(String verb, Path path, IOException cause) {
    return new StoreException("Cannot " + verb + " " + path + " (" + cause + ")", cause);
  }
}
