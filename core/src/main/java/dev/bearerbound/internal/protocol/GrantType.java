package dev.bearerbound.internal.protocol;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The grant types that the token endpoint serves. */
public enum GrantType {
  AUTHORIZATION_CODE,
  REFRESH_TOKEN,
  CLIENT_CREDENTIALS;

  public static Optional<GrantType> named(String name) {
    return Arrays.stream(values()).filter(type -> type.wireName().equals(name)).findFirst();
  }

  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
