package dev.bearerbound.internal.http;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers that let a page of another origin call in. Credentials are never allowed. */
public final class Cors {
  private static final Pattern TOKENS = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z, \\t-]{1,2000}");
  private static final Reply.Header VARY = new Reply.Header("Vary", "Origin");
  private static final Reply.Header EXPOSE =
      new Reply.Header(
          "Access-Control-Expose-Headers",
          "WWW-Authenticate, Mcp-Session-Id, Mcp-Protocol-Version, Retry-After");

  private final Set<String> origins;
  private final boolean any;

  /** Takes lower-case origins, or a star alone. */
  public Cors(Set<String> origins) {
    this.origins = origins;
    this.any = origins.contains("*");
  }

  public static boolean isPreflight(Request request) {
    return request.method().equals("OPTIONS")
        && request.header("Access-Control-Request-Method") != null;
  }

  /** For the reply to a request that is no preflight. */
  public List<Reply.Header> headers(Request request) {
    String origin = request.header("Origin");
    if (!allows(origin)) {
      return any || origins.isEmpty() ? List.of() : List.of(VARY);
    }
    Reply.Header allow =
        new Reply.Header("Access-Control-Allow-Origin", any ? "*" : requireNonNull(origin));
    return any ? List.of(allow, EXPOSE) : List.of(allow, EXPOSE, VARY);
  }

  public Reply preflight(Request request) {
    Reply reply = Reply.empty(204).with(headers(request));
    if (!allows(request.header("Origin"))) {
      return reply;
    }
    String method = echo(request, "Access-Control-Request-Method", "GET, POST");
    String headers = echo(request, "Access-Control-Request-Headers", "Authorization, Content-Type");
    return reply
        .with("Access-Control-Allow-Methods", method)
        .with("Access-Control-Allow-Headers", headers)
        .with("Access-Control-Max-Age", "3600");
  }

  private boolean allows(@Nullable String origin) {
    return origin != null && (any || origins.contains(origin));
  }

  private static String echo(Request request, String name, String otherwise) {
    String asked = String.join(", ", request.headers(name));
    return TOKENS.matcher(asked).matches() ? asked : otherwise;
  }
}
