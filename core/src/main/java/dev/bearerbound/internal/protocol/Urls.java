package dev.bearerbound.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Puts text into URLs so that it stays text. */
public final class Urls {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private Urls() {}

  public static String encodePath(String path) {
    return encode(path, "/:@,=+&!$*()");
  }

  /** Adds a parameter to a URL that has no fragment. */
  public static String withParameter(String url, String name, String value) {
    int mark = url.indexOf('?');
    String separator = mark < 0 ? "?" : mark == url.length() - 1 || url.endsWith("&") ? "" : "&";
    return url + separator + name + "=" + encode(value, "*");
  }

  /** Leaves an encoded parameter value as it is, but for what must not stand in a URL. */
  public static String escapeUnsafe(String encoded) {
    return encode(encoded, "%+/=:@,!$*()?");
  }

  /** The same for a whole query. */
  public static String escapeUnsafeQuery(String encoded) {
    return encode(encoded, "%+/=:@,!$*()?&");
  }

  public static String withoutTrailingSlash(String path) {
    int end = path.length();
    while (end > 0 && path.charAt(end - 1) == '/') {
      end--;
    }
    return path.substring(0, end);
  }

  private static String encode(String text, String alsoSafe) {
    StringBuilder encoded = new StringBuilder(text.length());
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0
          && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0 || alsoSafe.indexOf(b) >= 0)) {
        encoded.append((char) b);
      } else {
        encoded.append('%').append(HEX.toHexDigits(b));
      }
    }
    return encoded.toString();
  }
}
