package dev.bearerbound.internal.text;

import java.util.Base64;
import java.util.Optional;

/** Base64url without padding, in which every value has exactly one spelling. */
public final class Base64Url {
  private static final Base64.Encoder ENCODER = Base64.getUrlEncoder().withoutPadding();

  private Base64Url() {}

  public static String encode(byte[] bytes) {
    return ENCODER.encodeToString(bytes);
  }

  /** Refuses padding and stray low bits, which would let a changed token pass as the same one. */
  public static Optional<byte[]> decode(String text) {
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(text);
      return encode(bytes).equals(text) ? Optional.of(bytes) : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Decodes what follows a prefix. */
  public static Optional<byte[]> decodeAfter(String prefix, String text) {
    return text.startsWith(prefix) ? decode(text.substring(prefix.length())) : Optional.empty();
  }
}
