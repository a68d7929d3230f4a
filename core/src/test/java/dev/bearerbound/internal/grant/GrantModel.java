package dev.bearerbound.internal.grant;

import java.time.Duration;
import java.time.Instant;

/** What the documented rules say of one grant, with no serial numbers and no store. */
final class GrantModel {
  static final Duration LIFE = Duration.ofHours(12);
  private static final Duration GRACE = Duration.ofMinutes(10);

  /** The rows of the table of refresh rules, and what stands outside it. */
  enum Refresh {
    CURRENT,
    IN_GRACE,
    LOST_REPLY,
    REUSE,
    ENDED
  }

  /** One place in the chain of refresh tokens. Tokens that are as good as each other share one. */
  static final class Link {
    private Instant redeemedAt;
  }

  Link current = new Link();
  int visits;
  Instant endsAt;
  private Link lastRedeemed;
  private boolean revoked;

  GrantModel(Instant now) {
    endsAt = now.plus(LIFE);
  }

  boolean livesAt(Instant now) {
    return !revoked && now.isBefore(endsAt);
  }

  void revoke() {
    revoked = true;
  }

  Refresh refresh(Link token, Instant now, boolean revokeOnReuse) {
    if (!livesAt(now)) {
      return Refresh.ENDED;
    }
    if (token.redeemedAt != null && now.isBefore(token.redeemedAt.plus(GRACE))) {
      return Refresh.IN_GRACE;
    }
    if (token != current && token != lastRedeemed) {
      revoked = revokeOnReuse;
      return Refresh.REUSE;
    }
    Refresh row = token == current ? Refresh.CURRENT : Refresh.LOST_REPLY;
    token.redeemedAt = now;
    lastRedeemed = token;
    current = new Link();
    endsAt = now.plus(LIFE);
    return row;
  }
}
