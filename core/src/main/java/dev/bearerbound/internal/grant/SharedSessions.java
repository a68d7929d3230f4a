package dev.bearerbound.internal.grant;

import dev.bearerbound.internal.crypto.Context;
import dev.bearerbound.internal.crypto.Generation;
import dev.bearerbound.internal.crypto.Keys;
import dev.bearerbound.internal.crypto.Sealer;
import dev.bearerbound.internal.crypto.Secret;
import dev.bearerbound.internal.session.Attributes;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoreException;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sessions that several grants share. Their keys are wrapped under the server's, so the key file
 * opens them. One lasts as long as its longest-lived grant. Thread-safe.
 */
public final class SharedSessions {
  public static final String KIND = "session";

  /** A shared session, opened, with the expiry of each grant that shares it. */
  record Shared(
      RecordKey key,
      Secret secret,
      Instant createdAt,
      Map<String, Instant> grants,
      Attributes attributes) {

    Shared with(Map<String, Instant> members, Attributes changed) {
      return new Shared(key, secret, createdAt, members, changed);
    }
  }

  private final Store store;
  private final Sealer sealer;
  private final Clock clock;
  private final boolean encrypted;
  private final OpenRecords<Shared> records;

  public SharedSessions(Settings settings, Store store, Keys keys) {
    this.store = store;
    this.sealer = new Sealer(keys, Generation::sealing);
    this.clock = settings.hooks().clock();
    this.encrypted = settings.sessions().encrypted();
    this.records = new OpenRecords<>(store, 16, this::write, SharedSessions::expiry);
  }

  /** Wraps every session's key under the current server key, so that an old one can be retired. */
  public void rewrap(Runnable onEach) {
    try (Stream<RecordKey> keys = store.list(KIND)) {
      keys.forEach(
          key -> {
            change(key, shared -> shared.with(shared.grants, shared.attributes));
            onEach.run();
          });
    }
  }

  /** Adds a grant, and lays what its form collected over the session. */
  void join(Grant grant) {
    RecordKey key = keyOf(grant.terms().sharing());
    boolean joined = false;
    while (!joined) {
      joined =
          change(key, found -> including(found, grant)) != null
              || records.create(key, including(empty(key), grant));
    }
  }

  /** The same for a grant that has joined. One that was put out since must not get back in. */
  void renew(Grant member) {
    changeAs(member, found -> including(found, member));
  }

  /**
   * The last grant to leave empties the session. A deletion could undo a join on another node.
   *
   * @param stays asked at the last moment, since the grant may have come back
   */
  void leave(Sharing sharing, String grantId, BooleanSupplier stays) {
    change(
        keyOf(sharing),
        shared -> {
          if (!shared.grants.containsKey(grantId) || stays.getAsBoolean()) {
            return shared;
          }
          Map<String, Instant> members = new LinkedHashMap<>(shared.grants);
          members.remove(grantId);
          return members.isEmpty() ? empty(shared.key) : shared.with(members, shared.attributes);
        });
  }

  boolean lists(Grant grant) {
    Shared shared = find(grant);
    return shared != null && shared.grants.containsKey(grant.id());
  }

  Shared open(Grant member) {
    return requireMember(find(member), member);
  }

  void changeAttributes(Grant member, UnaryOperator<Attributes> change) {
    changeAs(member, shared -> shared.with(shared.grants, change.apply(shared.attributes)));
  }

  /** Empties the session, which ends the grants that shared it, and gives their ids. */
  Set<String> erase(Grant member) {
    Set<String> members = new HashSet<>();
    change(
        keyOf(member.terms().sharing()),
        shared -> {
          members.addAll(requireMember(shared, member).grants.keySet());
          return empty(shared.key);
        });
    return members;
  }

  void cleanUp() {
    records.cleanUp();
  }

  private @Nullable Shared find(Grant grant) {
    RecordKey key = keyOf(grant.terms().sharing());
    return records.get(key, data -> read(key, data));
  }

  private @Nullable Shared change(RecordKey key, UnaryOperator<Shared> change) {
    return records.change(key, data -> read(key, data), change);
  }

  private void changeAs(Grant member, UnaryOperator<Shared> change) {
    RecordKey key = keyOf(member.terms().sharing());
    requireMember(change(key, shared -> change.apply(requireMember(shared, member))), member);
  }

  private Shared including(Shared found, Grant grant) {
    Map<String, Instant> members = new LinkedHashMap<>(found.grants);
    members.values().removeIf(expiresAt -> !expiresAt.isAfter(clock.instant()));
    Shared shared = members.isEmpty() ? empty(found.key) : found;
    members.put(grant.id(), grant.expiresAt());
    return shared.with(members, shared.attributes.overlaidWith(grant.attributes()));
  }

  private Shared empty(RecordKey key) {
    return new Shared(key, Secret.random(), clock.instant(), Map.of(), Attributes.NONE);
  }

  private byte[] write(Shared shared) {
    List<JsonObject> grants =
        shared.grants.entrySet().stream()
            .map(
                grant ->
                    new JsonObject().put("id", grant.getKey()).put("expires", grant.getValue()))
            .toList();
    JsonObject body =
        new JsonObject().put("created", shared.createdAt).putObjects("grants", grants);
    return Envelope.write(
        shared.key,
        shared.secret,
        new JsonObject().put("key", sealer.seal(shared.secret.reveal(), wrapping(shared.key))),
        new Envelope.Contents(body, shared.attributes),
        encrypted);
  }

  private Shared read(RecordKey key, byte[] data) {
    Envelope envelope = new Envelope(key, data);
    Secret secret =
        sealer
            .open(envelope.header(json -> json.bytes("key")), wrapping(key))
            .map(Secret::of)
            .orElseThrow(
                () -> new StoreException("The key file has no key that opens the record " + key));
    return envelope
        .open(
            secret,
            contents -> {
              Map<String, Instant> grants = new LinkedHashMap<>();
              contents
                  .body()
                  .objects("grants")
                  .forEach(g -> grants.put(g.text("id"), g.instant("expires")));
              return new Shared(
                  key, secret, contents.body().instant("created"), grants, contents.attributes());
            })
        .orElseThrow(() -> Envelope.damaged(key));
  }

  private static Shared requireMember(@Nullable Shared shared, Grant grant) {
    if (shared == null || !shared.grants.containsKey(grant.id())) {
      throw Grants.ended();
    }
    return shared;
  }

  private static Instant expiry(Shared shared) {
    return shared.grants.values().stream().max(Instant::compareTo).orElse(shared.createdAt);
  }

  private static RecordKey keyOf(Sharing sharing) {
    return new RecordKey(KIND, sharing.name());
  }

  private static Context wrapping(RecordKey key) {
    return Context.of("shared session key", key.id());
  }
}
