package dev.bearerbound.internal.grant;

/** Which session a grant has: its own, none, or the shared one of this name. */
public record Sharing(String name) {
  public static final Sharing OWN = new Sharing("own");

  /** Sessions are shared by a claim that this grant lacks. */
  static final Sharing NONE = new Sharing("none");

  boolean shared() {
    return !equals(OWN) && !equals(NONE);
  }
}
