package dev.bearerbound.internal.crypto;

import dev.bearerbound.internal.text.Base64Url;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Unguessable values. */
public final class Randomness {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Randomness() {}

  public static byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  /** 128 bits in hexadecimal. */
  public static String recordId() {
    return HexFormat.of().formatHex(bytes(16));
  }

  /** Whether {@link #text} could have given this. */
  public static boolean isText(String text) {
    return text.length() == 22 && Base64Url.decode(text).isPresent();
  }

  /** 128 bits in base64url. */
  public static String text() {
    return Base64Url.encode(bytes(16));
  }
}
