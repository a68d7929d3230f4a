package dev.bearerbound.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A URI to which it is safe to send a browser with a code (RFC 9700 section 4.1, RFC 8252). */
public final class RedirectUri {
  private static final int MAX_LENGTH = 2048;
  public static final int MAX_PER_CLIENT = 32;

  /** Schemes that a browser runs, reads or unwraps itself, where others name an installed app. */
  private static final Set<String> REFUSED_SCHEMES =
      Set.of(
          "javascript",
          "vbscript",
          "data",
          "file",
          "blob",
          "about",
          "filesystem",
          "view-source",
          "jar",
          "intent",
          "content",
          "ftp",
          "ws",
          "wss");

  private static final Pattern WEB_AUTHORITY =
      Pattern.compile("([A-Za-z0-9._-]+|\\[[0-9A-Fa-f:.]+])(?::([0-9]{1,5}))?");

  private static final Pattern RESULT_NAME =
      Pattern.compile(
          "(?is)\\s*(code|state|iss|error|error_description|error_uri)\\s*([\\[\\x00].*)?");

  private final String text;
  private final String comparable;
  private final String displayHost;
  private final boolean loopback;

  private RedirectUri(String text, String comparable, String displayHost, boolean loopback) {
    this.text = text;
    this.comparable = comparable;
    this.displayHost = displayHost;
    this.loopback = loopback;
  }

  /**
   * Checks a redirect URI.
   *
   * @throws IllegalArgumentException with the rule that the text breaks, which never quotes it
   */
  public static RedirectUri parse(String text) {
    require(text.length() <= MAX_LENGTH, "must have at most 2048 characters");
    require(text.chars().allMatch(c -> c > ' ' && c < 127), "must be ASCII with no spaces");
    URI uri;
    try {
      uri = new URI(text);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("must be a well-formed URI");
    }
    require(uri.isAbsolute(), "must be absolute");
    String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
    require(
        !REFUSED_SCHEMES.contains(scheme), "must be HTTPS, loopback HTTP or an app's own scheme");
    require(!uri.isOpaque(), "must have a slash after its scheme, as in myapp:/callback");
    require(uri.getRawFragment() == null, "must have no fragment");
    require(
        !namesAResult(requireNonNullElse(uri.getRawQuery(), "")),
        "must have no code, state, iss or error in its query");
    String authority = requireNonNullElse(uri.getRawAuthority(), "");
    require(authority.indexOf('@') < 0, "must have no user info");
    if (!scheme.equals("https") && !scheme.equals("http")) {
      return new RedirectUri(
          text, text, scheme + (authority.isEmpty() ? ":" : "://" + authority), false);
    }

    Matcher parts = WEB_AUTHORITY.matcher(authority);
    require(
        parts.matches() && (parts.group(2) == null || Integer.parseInt(parts.group(2)) <= 65535),
        "must have a valid host and port");
    String host = parts.group(1);
    boolean loopback = Issuer.isLoopback(host);
    require(
        loopback || scheme.equals("https"),
        "must be HTTPS, unless its host is localhost, 127.0.0.1 or [::1]");
    int hostStart = scheme.length() + "://".length();
    String comparable =
        loopback
            ? text.substring(0, hostStart) + host + text.substring(hostStart + authority.length())
            : text;
    return new RedirectUri(
        text,
        comparable,
        (scheme.equals("https") ? "" : "http://") + authority.toLowerCase(Locale.ROOT),
        loopback);
  }

  /** The text by which two URIs are compared: exact, but for a loopback port (RFC 8252, 7.3). */
  public String comparable() {
    return comparable;
  }

  /** What a person is shown: the host, with its scheme unless that is HTTPS. */
  public String displayHost() {
    return displayHost;
  }

  public boolean loopback() {
    return loopback;
  }

  @Override
  public String toString() {
    return text;
  }

  /**
   * Anyone can register another client's URI with an {@code iss} of their own, which that client
   * would read before ours (RFC 9700 section 4.4). Names are read as loosely as any parser does.
   */
  private static boolean namesAResult(String query) {
    return Stream.of(query.split("[&;]"))
        .map(pair -> URLDecoder.decode(pair.split("=", 2)[0], UTF_8))
        .anyMatch(RESULT_NAME.asMatchPredicate());
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
