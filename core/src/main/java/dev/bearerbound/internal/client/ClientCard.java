package dev.bearerbound.internal.client;

import static java.util.Objects.requireNonNullElse;

import dev.bearerbound.ClientInfo;
import dev.bearerbound.internal.protocol.RedirectUri;
import dev.bearerbound.internal.text.JsonObject;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * What a flow and a grant keep of their client.
 *
 * @param onlyLoopback whether it is a document client that returns to loopback, where any program
 *     could use its name
 * @param document how a document client authenticates; null for any other
 */
public record ClientCard(
    String id,
    String name,
    String returnHost,
    boolean selfDeclared,
    boolean onlyLoopback,
    @Nullable String document)
    implements ClientInfo {

  /** Takes where the browser returns to, or null when no browser is involved. */
  public static ClientCard of(Client client, @Nullable RedirectUri back) {
    boolean document = client.origin() == Client.Origin.DOCUMENT;
    return new ClientCard(
        client.id(),
        client.name(),
        back == null ? "" : back.displayHost(),
        client.origin() != Client.Origin.CONFIGURED,
        document && back != null && back.loopback(),
        document ? ClientDocument.remember(client) : null);
  }

  public static ClientCard fromJson(JsonObject json) {
    return new ClientCard(
        json.text("id"),
        json.text("name"),
        requireNonNullElse(json.optionalText("returnHost"), ""),
        json.flag("selfDeclared"),
        json.flag("onlyLoopback"),
        json.optionalText("document"));
  }

  public JsonObject toJson() {
    return new JsonObject()
        .put("id", id)
        .put("name", name)
        .put("returnHost", returnHost)
        .put("selfDeclared", selfDeclared)
        .put("onlyLoopback", onlyLoopback)
        .put("document", document);
  }

  /** The host that serves a document client's document. */
  public @Nullable String publisher() {
    return document == null ? null : URI.create(id).getHost();
  }
}
