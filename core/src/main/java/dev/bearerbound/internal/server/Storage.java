package dev.bearerbound.internal.server;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.crypto.KeyFile;
import dev.bearerbound.internal.crypto.Keys;
import dev.bearerbound.internal.event.Events;
import dev.bearerbound.internal.grant.TokenMint;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.store.BoundedMemoryStore;
import dev.bearerbound.internal.store.Stores;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.internal.text.MalformedException;
import dev.bearerbound.internal.token.GrantKey;
import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoreException;
import dev.bearerbound.store.StoredRecord;
import java.time.Clock;
import java.util.stream.Stream;

/**
 * The store and the keys that belong to it.
 *
 * @param flows where flows and codes wait: the store, or bounded memory
 */
public record Storage(Store store, Store flows, Keys keys) implements AutoCloseable {
  /** Names the key file that the store was written with. */
  public static final RecordKey MARKER = new RecordKey("meta", "00");

  /** Stands before the key file's name in the marker while a copy is under way. */
  public static final String COPYING = "copying ";

  private static final int FORMAT = 1;
  private static final long FLOW_MEMORY = 64L << 20;

  /** Makes keys on the very first start, and refuses to go on with any but the store's own. */
  public static Storage open(Settings settings, Events events) {
    Store custom = settings.hooks().store();
    Store store = custom != null ? custom : Stores.open(settings.storage());
    try {
      Clock clock = settings.hooks().clock();
      KeyFile file = new KeyFile(settings.keyFile());
      // The store is read first: a node that starts beside this one writes the file first.
      if (holdsData(store) && !file.exists()) {
        throw new ConfigurationException(
            ("The store holds data, but its key file %s is missing. Restore the file, or set oauth.keyFile to"
                    + " it; the nodes of a cluster share one. To start afresh, empty the store.")
                .formatted(file.path()));
      }
      if (!file.exists()) {
        file.createIfAbsent(settings.tokens().algorithm(), clock.instant());
      }
      Keys keys =
          new Keys(
              file,
              clock,
              problem -> events.trace("keys", null).emit(OAuthEvent.Type.STORE_FAILED, problem));
      // The memory store has no bound, and strangers can start flows.
      boolean flowsInStore =
          settings.storage().flowsInStore()
              && settings.storage().kind() != Settings.StoreKind.MEMORY;
      Storage storage =
          new Storage(store, flowsInStore ? store : new BoundedMemoryStore(FLOW_MEMORY), keys);
      storage.claim(file);
      return storage;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  /** Throws a {@link StoreException} unless store and key file answer and belong together. */
  void check() {
    if (!markedKeys().equals(keys.verifiedRing().fingerprint())) {
      throw new StoreException("The store was written with another key file");
    }
  }

  @Override
  public void close() {
    store.close();
  }

  private void claim(KeyFile file) {
    String fingerprint = keys.ring().fingerprint();
    if (store.version(MARKER).isEmpty()) {
      store.create(
          MARKER,
          new JsonObject().put("format", FORMAT).put("keys", fingerprint).toBytes(),
          TokenMint.NEVER);
    }
    String marked = markedKeys();
    if (marked.equals(COPYING + fingerprint)) {
      throw new ConfigurationException(
          "A copy into this store has not finished. Run the command store copy again.");
    }
    if (!marked.equals(fingerprint)) {
      throw new ConfigurationException(
          ("The key file %s is not the one that this store was written with. Set oauth.keyFile to that one;"
                  + " the nodes of a cluster share it. To start afresh, empty the store.")
              .formatted(file.path()));
    }
  }

  private String markedKeys() {
    StoredRecord marker =
        store
            .read(MARKER)
            .orElseThrow(() -> new StoreException("The store has lost its record " + MARKER));
    try {
      JsonObject json = JsonObject.parse(marker.data());
      if (json.number("format") != FORMAT) {
        throw new StoreException("The store was written by a newer version of Bearerbound");
      }
      return json.text("keys");
    } catch (MalformedException e) {
      throw new StoreException("The record " + MARKER + " is damaged. It is kept.");
    }
  }

  private static boolean holdsData(Store store) {
    if (store.version(MARKER).isPresent()) {
      return true;
    }
    try (Stream<RecordKey> grants = store.list(GrantKey.KIND)) {
      return grants.findAny().isPresent();
    }
  }
}
