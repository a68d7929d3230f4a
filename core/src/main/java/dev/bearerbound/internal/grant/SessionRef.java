package dev.bearerbound.internal.grant;

import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.text.MalformedException;
import dev.bearerbound.internal.text.RecordIds;

/** Which session a grant has: its own, none, or the shared one of this name. */
public record SessionRef(String name) {
  public static final SessionRef OWN = new SessionRef("own");

  /** Sessions are shared by a claim that this grant lacks. */
  public static final SessionRef NONE = new SessionRef("none");

  /** A shared session's name is the id of its record. */
  public SessionRef {
    if (!name.equals("own") && !name.equals("none") && !RecordIds.isValid(name)) {
      throw new MalformedException("sharing must be the name of a session");
    }
  }

  /**
   * The session of a grant whose form has run again. A grant that has one leaves it only for a
   * shared one, whatever the settings are now; a form that lacks the claim must not cost it its
   * data.
   */
  SessionRef afterSetup(SessionRef settled) {
    if (settled.isNone() && shared()) {
      throw ErrorCode.ACCESS_DENIED
          .because("The form did not say whose data this is, so nothing was saved")
          .withDetail("complete must give the claim by which sessions are found, also for a link");
    }
    return settled.shared() || isNone() ? settled : this;
  }

  public boolean shared() {
    return !name.equals(OWN.name) && !isNone();
  }

  public boolean isNone() {
    return name.equals(NONE.name);
  }
}
