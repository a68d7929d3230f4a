package dev.bearerbound.example;

import dev.bearerbound.SessionAttribute;

/** What this application needs from each person. It is kept in their encrypted session. */
public record Credentials(String apiKey) {
  static final SessionAttribute<Credentials> KEY =
      SessionAttribute.of("credentials", Credentials.class);

  /** Enough for a person to know the key by. */
  String ending() {
    return apiKey.substring(apiKey.length() - 4);
  }

  /** A record would print the key. */
  @Override
  public String toString() {
    return "Credentials";
  }
}
