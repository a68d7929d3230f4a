package dev.bearerbound.internal.grant;

import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.session.Attributes;
import dev.bearerbound.internal.session.SessionHome;
import java.time.Clock;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** The session of one request's grant, which stays usable after the request. Thread-safe. */
final class GrantHome implements SessionHome {
  private final Grants grants;
  private final Clock clock;
  private final Trace trace;
  private volatile GrantView view;

  GrantHome(Grants grants, Clock clock, Trace trace, GrantView view) {
    this.grants = grants;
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
    return isShared(grant) ? grants.shared().open(grant).createdAt() : grant.createdAt();
  }

  @Override
  public Attributes read() {
    Grant grant = current();
    return isShared(grant) ? grants.shared().open(grant).attributes() : grant.attributes();
  }

  @Override
  public void change(UnaryOperator<Attributes> change) {
    Grant known = view.grant();
    if (known.terms().sharing().equals(Sharing.OWN)) {
      GrantView written =
          GrantView.change(
              grants,
              known.key(),
              grant ->
                  grant.terms().sharing().equals(Sharing.OWN)
                      ? grant.withAttributes(change.apply(grant.attributes()))
                      : grant,
              clock.millis());
      view = written;
      if (written.grant().terms().sharing().equals(Sharing.OWN)) {
        return;
      }
    }
    // A setup link may have moved the grant to another session meanwhile.
    Grant grant = reload();
    if (isShared(grant)) {
      grants.shared().changeAttributes(grant, change);
    } else {
      change(change);
    }
  }

  @Override
  public void invalidate() {
    grants.invalidate(reload(), trace);
  }

  private Grant current() {
    GrantView known = view;
    return known.isFresh(grants, clock.millis()) ? known.grant() : reload();
  }

  private Grant reload() {
    GrantView fresh = GrantView.open(grants, view.grant().key(), clock.millis());
    view = fresh;
    return fresh.grant();
  }

  private static boolean isShared(Grant grant) {
    Sharing sharing = grant.terms().sharing();
    if (sharing.equals(Sharing.NONE)) {
      throw new InvalidTokenException(
          "The token has no session, as it lacks the claim by which sessions are found"
              + " (oauth.sessions.keyClaim, or the session key resolver)");
    }
    return sharing.shared();
  }
}
