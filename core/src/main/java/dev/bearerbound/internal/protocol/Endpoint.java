package dev.bearerbound.internal.protocol;

import java.util.Locale;

/** The endpoints whose paths can be set. */
public enum Endpoint {
  REGISTER,
  AUTHORIZE,
  TOKEN,
  REVOKE,
  INTROSPECT;

  /** The last word of its setting, and of its default path. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
