package dev.bearerbound.internal.http;

import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Issuer;
import dev.bearerbound.internal.protocol.Refusal;
import dev.bearerbound.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the issuer of a request: the one that is set, or else a loopback request's own URL. */
public final class IssuerSource {
  private static final List<String> FORWARDING_HEADERS =
      List.of(
          "Forwarded",
          "X-Forwarded-For",
          "X-Forwarded-Host",
          "X-Forwarded-Proto",
          "X-Forwarded-Port",
          "X-Forwarded-Prefix",
          "X-Forwarded-Server",
          "X-Forwarded-Scheme",
          "X-Forwarded-Ssl",
          "CF-Connecting-IP",
          "True-Client-IP",
          "X-Real-IP",
          "Via");

  private record Seen(String url, Issuer issuer) {}

  private final @Nullable Issuer configured;
  private volatile @Nullable Seen last;

  public IssuerSource(@Nullable Issuer configured) {
    this.configured = configured;
  }

  public Issuer of(Request request) {
    if (configured != null) {
      return configured;
    }
    for (String name : FORWARDING_HEADERS) {
      if (request.header(name) != null) {
        throw unset("the request came through a proxy, with " + name);
      }
    }
    String url = request.applicationUrl();
    Seen seen = last;
    if (seen == null || !seen.url.equals(url)) {
      seen = new Seen(url, loopback(url));
      last = seen;
    }
    return seen.issuer;
  }

  private static Issuer loopback(String url) {
    try {
      Issuer issuer = Issuer.parse(url);
      if (issuer.loopback()) {
        return issuer;
      }
    } catch (IllegalArgumentException e) {
      // No issuer at all, and so refused like any other host.
    }
    throw unset("the request is for " + Text.quoted(url));
  }

  private static Refusal unset(String detail) {
    return ErrorCode.INVALID_REQUEST
        .because(
            "This server does not know its public URL. Its operator must set oauth.issuer, for"
                + " example to https://api.example.com")
        .withDetail(detail);
  }
}
