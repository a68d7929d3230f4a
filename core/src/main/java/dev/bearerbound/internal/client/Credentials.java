package dev.bearerbound.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.internal.http.Request;
import dev.bearerbound.internal.protocol.ErrorCode;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a request presents to name and authenticate its client (RFC 6749 section 2.3).
 *
 * @param secrets the readings of its secret; empty when it sent none
 */
record Credentials(String clientId, List<String> secrets, @Nullable String assertion) {
  private static final String BASIC = "Basic ";
  private static final String JWT_BEARER = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

  /** The start of an id that is a URL, whose own colons do not end it. */
  private static final Pattern URL_ID = Pattern.compile("https://[^/:]+(:[0-9]{1,5}/)?");

  /** The readings of the request, best first. There are two when a Basic id is ambiguous. */
  static List<Credentials> of(Request request, Parameters form) {
    String id = form.optional("client_id");
    String secret = form.optional("client_secret");
    String assertion = form.optional("client_assertion");
    String basic = basic(request);
    if (Stream.of(secret, assertion, basic).filter(Objects::nonNull).count() > 1) {
      throw ErrorCode.INVALID_REQUEST.because("The client must authenticate in one way only");
    }
    if (basic != null) {
      return ofBasic(basic, id);
    }
    if (assertion != null) {
      if (!JWT_BEARER.equals(form.optional("client_assertion_type"))) {
        throw ErrorCode.INVALID_CLIENT.because("client_assertion_type must be " + JWT_BEARER);
      }
      id = id == null ? Assertions.claimedClient(assertion) : id;
    }
    if (id == null) {
      throw ErrorCode.INVALID_CLIENT.because("The request names no client: send client_id");
    }
    return List.of(new Credentials(id, secret == null ? List.of() : List.of(secret), assertion));
  }

  /** What follows the scheme of a Basic header, if there is one. */
  private static @Nullable String basic(Request request) {
    List<String> headers = request.headers("Authorization");
    if (headers.size() > 1) {
      throw ErrorCode.INVALID_REQUEST.because("The Authorization header is repeated");
    }
    return !headers.isEmpty() && headers.get(0).regionMatches(true, 0, BASIC, 0, BASIC.length())
        ? headers.get(0).substring(BASIC.length()).strip()
        : null;
  }

  @Override
  public String toString() {
    return "Credentials";
  }

  /** The RFC wants both halves form-encoded, and many clients send them as they are. */
  private static List<Credentials> ofBasic(String base64, @Nullable String idInBody) {
    String pair;
    try {
      pair = new String(Base64.getDecoder().decode(base64), UTF_8);
    } catch (IllegalArgumentException e) {
      pair = "";
    }
    Matcher url = URL_ID.matcher(pair);
    int colon = pair.indexOf(':', url.lookingAt() ? url.end() : 0);
    if (colon <= 0) {
      throw ErrorCode.INVALID_CLIENT.because("The Basic credentials are malformed");
    }
    List<String> secrets = readings(pair.substring(colon + 1));
    List<Credentials> readings =
        readings(pair.substring(0, colon)).stream()
            .filter(id -> idInBody == null || idInBody.equals(id))
            .map(id -> new Credentials(id, secrets, null))
            .toList();
    if (readings.isEmpty()) {
      throw ErrorCode.INVALID_REQUEST.because("The header and the body name different clients");
    }
    return readings;
  }

  private static List<String> readings(String text) {
    return Stream.concat(Parameters.decode(text).stream(), Stream.of(text))
        .filter(reading -> !reading.isEmpty())
        .distinct()
        .toList();
  }
}
