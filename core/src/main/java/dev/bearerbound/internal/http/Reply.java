package dev.bearerbound.internal.http;

import dev.bearerbound.internal.protocol.Refusal;
import dev.bearerbound.internal.text.JsonObject;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP reply. Immutable.
 *
 * @param json the body, for a program
 * @param page the body, for a person
 */
public record Reply(int status, List<Header> headers, @Nullable String json, @Nullable Page page) {

  /** One header line. */
  public record Header(String name, String value) {}

  /**
   * For all that a browser sees. There is no {@code form-action}, which would block the redirect to
   * the client, and no opener policy, which would cut a pop-up off from it.
   */
  public static final List<Header> BROWSER_HEADERS =
      List.of(
          new Header("Cache-Control", "no-store"),
          new Header("X-Frame-Options", "DENY"),
          new Header("Content-Security-Policy", "frame-ancestors 'none'"),
          new Header("Referrer-Policy", "same-origin"),
          new Header("X-Content-Type-Options", "nosniff"));

  private static final List<Header> JSON_HEADERS =
      List.of(
          new Header("Cache-Control", "no-store"),
          new Header("Pragma", "no-cache"),
          new Header("X-Content-Type-Options", "nosniff"));

  public static Reply empty(int status) {
    return new Reply(status, List.of(), null, null);
  }

  public static Reply json(int status, JsonObject body) {
    return new Reply(status, JSON_HEADERS, body.toText(), null);
  }

  /** RFC 6749 section 5.2. */
  public static Reply error(Refusal refusal) {
    JsonObject body =
        new JsonObject()
            .put("error", refusal.code().wireName())
            .put("error_description", refusal.description());
    return json(refusal.status(), body).withRetryAfter();
  }

  public static Reply page(int status, Page page) {
    return new Reply(status, BROWSER_HEADERS, null, page).withRetryAfter();
  }

  public static Reply errorPage(Refusal refusal, Page.@Nullable Link back) {
    return page(
        refusal.status(), new Page.Problem(refusal.description(), refusal.code().wireName(), back));
  }

  public static Reply redirect(int status, String location) {
    return new Reply(status, BROWSER_HEADERS, null, null).with("Location", location);
  }

  public Reply with(String name, String value) {
    return with(List.of(new Header(name, value)));
  }

  public Reply with(List<Header> more) {
    return new Reply(status, Stream.concat(headers.stream(), more.stream()).toList(), json, page);
  }

  /** Without the body and the headers, which may hold tokens. */
  @Override
  public String toString() {
    return "Reply[" + status + "]";
  }

  private Reply withRetryAfter() {
    return switch (status) {
      case 429 -> with("Retry-After", "60");
      case 503 -> with("Retry-After", "5");
      default -> this;
    };
  }
}
