package dev.bearerbound.rig;

import dev.bearerbound.internal.http.Page;
import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.internal.http.Reply;
import dev.bearerbound.internal.text.JsonObject;
import java.util.List;

/** A reply, with what tests ask of it. */
public record Got(Reply reply) {

  public int status() {
    return reply.status();
  }

  public String header(String name) {
    return headers(name).stream().findFirst().orElse(null);
  }

  public List<String> headers(String name) {
    return reply.headers().stream()
        .filter(h -> h.name().equalsIgnoreCase(name))
        .map(Reply.Header::value)
        .toList();
  }

  public JsonObject json() {
    return JsonObject.parse(reply.json());
  }

  /** A text member of the JSON body, or null. */
  public String text(String member) {
    return json().optionalText(member);
  }

  /** A parameter of the URL that it redirects to, or null. */
  public String returned(String parameter) {
    String location = header("Location");
    return location == null
        ? null
        : Parameters.parse(location.substring(location.indexOf('?') + 1)).optional(parameter);
  }

  /** The status and the error code, wherever the reply has that: {@code 400 invalid_grant}. */
  public String outcome() {
    String error =
        reply.page() instanceof Page.Problem problem
            ? problem.code()
            : reply.json() != null ? text("error") : returned("error");
    return status() + (error == null ? "" : " " + error);
  }

  @Override
  public String toString() {
    return status() + " " + reply.headers() + " " + reply.json() + " " + reply.page();
  }
}
