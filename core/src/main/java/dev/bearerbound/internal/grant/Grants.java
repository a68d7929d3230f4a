package dev.bearerbound.internal.grant;

import static java.util.Objects.requireNonNull;

import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.session.Attributes;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.token.GrantKey;
import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoreException;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The grants in the store. Whatever takes a key throws {@link InvalidTokenException} unless the
 * grant lives and the key is its own, also when the grant is in the cache. Thread-safe.
 */
public final class Grants {
  private static final Pattern ID = Pattern.compile("[0-9a-f]{32}");

  private final Store store;
  private final SharedSessions shared;
  private final Clock clock;
  private final OpenRecords<Grant> records;

  public Grants(Settings settings, Store store, SharedSessions shared) {
    boolean encrypted = settings.sessions().encrypted();
    this.store = store;
    this.shared = shared;
    this.clock = settings.hooks().clock();
    this.records =
        new OpenRecords<>(store, 8, grant -> GrantFormat.write(grant, encrypted), Grant::expiresAt);
  }

  /** Does nothing if the grant is there already, so that a failed request can be repeated. */
  public void create(Grant grant) {
    records.create(grant.key().record(), joined(grant, Sharing.OWN));
  }

  public Grant open(GrantKey key) {
    Grant grant = records.get(key.record(), data -> read(key, data));
    if (grant == null) {
      throw ended();
    }
    requireOpenedBy(key, grant);
    return grant;
  }

  /** Changes a grant atomically. If the function returns its argument, nothing is written. */
  @SuppressWarnings("ReferenceEquality")
  public Grant change(GrantKey key, UnaryOperator<Grant> change) {
    AtomicReference<Sharing> before = new AtomicReference<>(Sharing.OWN);
    Grant after =
        records.change(
            key.record(),
            data -> read(key, data),
            grant -> {
              requireOpenedBy(key, grant);
              before.set(grant.terms().sharing());
              Grant changed = change.apply(grant);
              return changed == grant ? grant : joined(changed, grant.terms().sharing());
            });
    if (after == null) {
      throw ended();
    }
    Sharing left = requireNonNull(before.get());
    if (left.shared() && !left.equals(after.terms().sharing())) {
      shared.leave(left, key.grantId());
    }
    return after;
  }

  /** Ends a grant, even one whose record is damaged. False if there was none. */
  public boolean revoke(String grantId, Trace trace, String reason) {
    if (!ID.matcher(grantId).matches()) {
      return false;
    }
    RecordKey key = new RecordKey(GrantKey.KIND, grantId);
    Optional<GrantSummary> summary = summary(key, unreadable -> {});
    if (!records.delete(key)) {
      return false;
    }
    Trace about = trace.branch();
    about.grant(grantId);
    summary.ifPresent(s -> about.grant(grantId, s.clientId(), s.provider(), s.subject()));
    about.emit(OAuthEvent.Type.REVOKED, reason);
    summary
        .map(GrantSummary::sharing)
        .filter(Sharing::shared)
        .ifPresent(s -> leave(s, grantId, about));
    return true;
  }

  /** The grants that have not expired, in any order. The caller closes the stream. */
  @SuppressWarnings("StreamResourceLeak")
  public Stream<GrantSummary> list(Consumer<StoreException> onUnreadable) {
    return store
        .list(GrantKey.KIND)
        .flatMap(key -> summary(key, onUnreadable).stream())
        .filter(summary -> summary.expiresAt().isAfter(clock.instant()));
  }

  /** Drops the opened grants and sessions that have been idle. */
  public void cleanUp() {
    records.cleanUp();
    shared.cleanUp();
  }

  static InvalidTokenException ended() {
    return new InvalidTokenException("The grant has expired or was revoked. Authorize again.");
  }

  SharedSessions shared() {
    return shared;
  }

  /** As {@link OpenRecords#changes}. */
  long changes(GrantKey key) {
    return records.changes(key.record());
  }

  /** The grant has ended whatever happens here, and its share of the session expires with it. */
  private void leave(Sharing sharing, String grantId, Trace trace) {
    try {
      shared.leave(sharing, grantId);
    } catch (StoreException e) {
      trace.emit(OAuthEvent.Type.STORE_FAILED, String.valueOf(e.getMessage()));
    }
  }

  /** The shared session is written first, so that no grant outlives it. */
  private Grant joined(Grant grant, Sharing before) {
    if (!grant.terms().sharing().shared()) {
      return grant;
    }
    if (grant.terms().sharing().equals(before)) {
      shared.renew(grant);
    } else {
      shared.join(grant);
    }
    return grant.withAttributes(Attributes.NONE);
  }

  private void requireOpenedBy(GrantKey key, Grant grant) {
    if (!grant.key().secret().equals(key.secret())
        || grant.expiresAt().toEpochMilli() <= clock.millis()) {
      throw ended();
    }
  }

  private static Grant read(GrantKey key, byte[] data) {
    return GrantFormat.read(key, data).orElseThrow(Grants::ended);
  }

  private Optional<GrantSummary> summary(RecordKey key, Consumer<StoreException> onUnreadable) {
    try {
      return store.read(key).map(stored -> GrantFormat.summary(key, stored.data()));
    } catch (StoreException e) {
      onUnreadable.accept(e);
      return Optional.empty();
    }
  }
}
