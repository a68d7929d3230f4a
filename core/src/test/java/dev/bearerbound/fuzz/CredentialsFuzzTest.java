package dev.bearerbound.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.auth0.jwt.JWT;
import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Browser;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.rig.Sent;
import dev.bearerbound.server.TokenRequest;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A changed token, code, link, cookie, client id or secret opens nothing. The first line names the
 * credential, and each further line is an edit: see {@link #edited}.
 */
class CredentialsFuzzTest extends FuzzTarget {
  private static final String NO_USE = "no use";

  private final Map<String, Rig> byAlgorithm = new HashMap<>();
  private final Map<Rig, String> accessTokens = new HashMap<>();
  private Rig rig;
  private App app;

  @Override
  protected void open(Path folder) {
    for (String algorithm : List.of("HS256", "ES256", "RS256")) {
      byAlgorithm.put(
          algorithm, rig(folder.resolve(algorithm)).set("oauth.jwt.algorithm", algorithm));
    }
    rig = byAlgorithm.get("HS256");
    Got registered =
        rig.send(
            Sent.json(
                "/register",
                """
        {"redirect_uris": ["%s"], "grant_types": ["authorization_code", "refresh_token"]}"""
                    .formatted(App.CALLBACK)));
    app =
        new App(rig, registered.text("client_id"), registered.text("client_secret"), App.CALLBACK);
  }

  @Override
  protected String run(String input) {
    List<String> parts = Template.halves(input, "\n");
    String edits = parts.get(1);
    return switch (parts.get(0)) {
      case "HS256", "ES256", "RS256" -> access(byAlgorithm.get(parts.get(0)), edits);
      case "header" -> header(edits);
      case "refresh" -> attempt(app.connect().text("refresh_token"), edits, app::refresh);
      case "code" -> attempt(app.code(App::usualForm), edits, app::redeem);
      case "verifier" ->
          attempt(
              App.VERIFIER,
              edits,
              text -> app.redeem(app.code(App::usualForm), "code_verifier", text));
      case "id" ->
          attempt(app.id(), edits, text -> rig.browser().get(app.authorizeUrl("client_id", text)));
      case "secret" ->
          attempt(
              app.secret(),
              edits,
              text -> new App(rig, app.id(), text, App.CALLBACK).revoke("any"));
      case "link" -> link(edits);
      case "cookie" -> cookie(edits);
      default -> NO_USE;
    };
  }

  private String access(Rig server, String edits) {
    return attempt(accessToken(server), edits, text -> server.call("/api/data", text));
  }

  private String header(String text) {
    String token = accessToken(rig);
    List<String> parts = List.of(token.split("\\.", -1));
    String header =
        Template.utf8(
            new Template()
                .with("token", () -> token)
                .with("head", () -> parts.get(0))
                .with("claims", () -> parts.get(1))
                .with("signature", () -> parts.get(2))
                .with("kid", () -> JWT.decode(token).getKeyId())
                .with("jti", () -> JWT.decode(token).getId())
                .with("grant", () -> JWT.decode(token).getClaim("bb_grant").asString())
                .fill(text));
    Got got = Checks.sound(rig.call(Sent.get("/api/data").with("Authorization", header)));
    if (got.status() == 200) {
      assertThat(header).startsWithIgnoringCase("Bearer ");
      assertThat(header.substring("Bearer ".length()).strip()).isEqualTo(token);
    }
    return got.outcome();
  }

  private String link(String edits) {
    String url = rig.api().verify(accessToken(rig), "default").setupUrl().toString();
    return attempt(
        Template.halves(url, "=").get(1),
        edits,
        text -> rig.browser().get("/authorize?" + Sent.encode(Map.of("link", text))));
  }

  private String cookie(String edits) {
    Browser browser = rig.browser();
    String page = browser.start(app.authorizeUrl());
    String name = browser.cookies.keySet().iterator().next();
    return attempt(
        browser.cookies.get(name),
        edits,
        text -> {
          // A semicolon or a space would end the value, and could leave it whole.
          browser.cookies.put(name, text.replace(";", "%3B").replace(" ", "%20"));
          return browser.get(page);
        });
  }

  /** It has been used, so that its changed copies meet it in the cache. */
  private String accessToken(Rig server) {
    String token = accessTokens.get(server);
    if (token == null || server.call("/api/data", token).status() != 200) {
      token = server.api().issue(TokenRequest.named("A script").withProvider("default")).token();
      accessTokens.put(server, token);
      assertThat(server.call("/api/data", token).status()).isEqualTo(200);
    }
    return token;
  }

  private static String attempt(String real, String edits, Function<String, Got> use) {
    String text = real;
    for (String edit : edits.split("\n", -1)) {
      text = edited(text, edit);
    }
    text = Template.utf8(text);
    Got got = Checks.sound(use.apply(text));
    if (!text.strip().equals(real)) {
      assertThat(got.status()).as("%s in place of %s", text, real).isIn(400, 401);
    }
    return got.outcome();
  }

  /**
   * An edit is a layer, an action, a position of two bytes and some text. Layer 0, 1 or 2 is the
   * bytes that this part of a JWT, or what follows a prefix, encodes; any other is the text itself.
   */
  private static String edited(String text, String edit) {
    if (edit.length() < 4) {
      return text;
    }
    int start = text.matches("(?s)bb.1_.*") ? "bbr1_".length() : 0;
    String[] parts = text.substring(start).split("\\.", -1);
    int layer = edit.charAt(0) - '0';
    Optional<byte[]> decoded =
        layer >= 0 && layer < parts.length ? Base64Url.decode(parts[layer]) : Optional.empty();
    if (decoded.isEmpty()) {
      return spliced(text, edit);
    }
    parts[layer] = Base64Url.encode(Template.bytes(spliced(Template.text(decoded.get()), edit)));
    return text.substring(0, start) + String.join(".", parts);
  }

  /** The actions: + inserts, $ appends, - deletes, ^ flips bits, and any other overwrites. */
  private static String spliced(String text, String edit) {
    int at = (edit.charAt(2) << 8 | edit.charAt(3)) % Math.max(1, text.length());
    String more = edit.substring(4);
    int end = Math.min(text.length(), at + more.length());
    StringBuilder result = new StringBuilder(text);
    switch (edit.charAt(1)) {
      case '+' -> result.insert(at, more);
      case '$' -> result.append(more);
      case '-' -> result.delete(at, end);
      case '^' ->
          IntStream.range(at, end)
              .forEach(i -> result.setCharAt(i, (char) (text.charAt(i) ^ more.charAt(i - at))));
      default -> result.replace(at, end, more);
    }
    return result.toString();
  }
}
