package dev.bearerbound.internal.grant;

import dev.bearerbound.internal.text.MalformedException;

/** Which session a grant has: its own, none, or the shared one of this name. */
public record Sharing(String name) {
  public static final Sharing OWN = new Sharing("own");

  /** Sessions are shared by a claim that this grant lacks. */
  public static final Sharing NONE = new Sharing("none");

  /** A shared session's name is the id of its record. */
  public Sharing {
    if (!name.equals("own") && !name.equals("none") && !name.matches("[0-9a-f]{2,64}")) {
      throw new MalformedException("sharing must be the name of a session");
    }
  }

  public boolean shared() {
    return !equals(OWN) && !equals(NONE);
  }
}
