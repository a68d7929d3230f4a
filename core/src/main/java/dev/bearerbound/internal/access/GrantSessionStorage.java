package dev.bearerbound.internal.access;

import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.internal.event.RequestTrace;
import dev.bearerbound.internal.grant.Grant;
import dev.bearerbound.internal.grant.Grants;
import dev.bearerbound.internal.grant.SessionRef;
import dev.bearerbound.internal.grant.SharedSessions;
import dev.bearerbound.internal.session.Attributes;
import dev.bearerbound.internal.session.SessionStorage;
import dev.bearerbound.internal.session.SessionStorage.RenewalTarget;
import java.time.Clock;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** The session of one request's grant, which stays usable after the request. Thread-safe. */
final class GrantSessionStorage implements SessionStorage {
  private final Grants grants;
  private final SharedSessions shared;
  private final Clock clock;
  private final RequestTrace trace;
  private volatile GrantSnapshot view;

  GrantSessionStorage(
      Grants grants, SharedSessions shared, Clock clock, RequestTrace trace, GrantSnapshot view) {
    this.grants = grants;
    this.shared = shared;
    this.clock = clock;
    this.trace = trace;
    this.view = view;
  }

  @Override
  public String id() {
    Grant grant = view.grant();
    return grant.terms().sharing().shared() ? grant.terms().sharing().name() : grant.id();
  }

  @Override
  public Instant createdAt() {
    Grant grant = current();
    return isShared(grant) ? shared.open(grant).createdAt() : grant.createdAt();
  }

  @Override
  public Attributes read() {
    Grant grant = current();
    return isShared(grant) ? shared.open(grant).attributes() : grant.attributes();
  }

  @Override
  public void change(UnaryOperator<Attributes> change) {
    Grant known = view.grant();
    if (known.terms().sharing().equals(SessionRef.OWN)) {
      GrantSnapshot written =
          GrantSnapshot.change(
              grants,
              known.key(),
              grant ->
                  grant.terms().sharing().equals(SessionRef.OWN)
                      ? grant.withAttributes(change.apply(grant.attributes()))
                      : grant,
              clock.millis());
      view = written;
      if (written.grant().terms().sharing().equals(SessionRef.OWN)) {
        return;
      }
    }
    // A setup link may have moved the grant to another session meanwhile.
    Grant grant = reload();
    if (isShared(grant)) {
      shared.changeAttributes(grant, change);
    } else {
      change(change);
    }
  }

  @Override
  public void invalidate() {
    grants.invalidate(reload(), trace);
  }

  @Override
  public SessionStorage own() {
    return new OwnRecordStorage(grants, clock, trace, view);
  }

  @Override
  public RenewalTarget renewalTarget() {
    Grant grant = reload();
    return new GrantRenewalTarget(
        grants, shared, grant.key(), isShared(grant) ? grant.terms().sharing() : SessionRef.OWN);
  }

  private Grant current() {
    GrantSnapshot known = view;
    return known.isFresh(grants, clock.millis()) ? known.grant() : reload();
  }

  private Grant reload() {
    GrantSnapshot fresh = GrantSnapshot.open(grants, view.grant().key(), clock.millis());
    view = fresh;
    return fresh.grant();
  }

  private static boolean isShared(Grant grant) {
    SessionRef sharing = grant.terms().sharing();
    if (sharing.isNone()) {
      throw new InvalidTokenException(
          "The token has no session, as it lacks the claim by which sessions are found"
              + " (oauth.sessions.keyClaim, or the session key resolver)");
    }
    return sharing.shared();
  }
}
