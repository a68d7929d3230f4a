package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorsTest extends ProtocolCase {
  private static final String ALLOW = "Access-Control-Allow-Origin";
  private static final String ORIGIN = "https://app.example";

  private static Sent preflight(String path, String origin) {
    return new Sent("OPTIONS", path)
        .with("Origin", origin)
        .with("Access-Control-Request-Method", "POST");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/token",
        "/register",
        "/revoke",
        "/introspect",
        "/.well-known/jwks.json",
        "/.well-known/other"
      })
  void anyOriginMayCallAndReadErrorsButNeverWithCredentials(String path) {
    Got asked =
        rig.send(
            preflight(path, ORIGIN)
                .with("Access-Control-Request-Headers", "authorization,mcp-protocol-version"));
    assertThat(asked.status()).isEqualTo(204);
    assertThat(asked.header("Access-Control-Allow-Methods")).isEqualTo("POST");
    assertThat(asked.header("Access-Control-Allow-Headers"))
        .isEqualTo("authorization,mcp-protocol-version");
    for (Got got : List.of(asked, rig.send(Sent.get(path).with("Origin", ORIGIN)))) {
      assertThat(got.headers(ALLOW)).containsExactly("*");
      assertThat(got.header("Access-Control-Expose-Headers"))
          .contains("WWW-Authenticate", "Mcp-Session-Id");
      assertThat(got.header("Access-Control-Allow-Credentials")).isNull();
    }
  }

  @Test
  void browserPagesAreNeverOpenToOtherOrigins() {
    for (Sent request :
        List.of(
            preflight("/authorize", ORIGIN),
            Sent.get("/authorize").with("Origin", ORIGIN),
            Sent.get(rig.register().authorizeUrl()).with("Origin", ORIGIN))) {
      Got got = rig.send(request);
      assertThat(got.toString()).doesNotContain("Access-Control");
      assertThat(got.header("X-Frame-Options")).isEqualTo("DENY");
    }
  }

  @Test
  void aListLetsInExactlyItsOrigins() {
    rig.set("oauth.cors.origins", ORIGIN);
    assertThat(rig.send(preflight("/token", ORIGIN)).header(ALLOW)).isEqualTo(ORIGIN);
    assertThat(rig.send(Sent.get("/token").with("Origin", ORIGIN)).header("Vary"))
        .isEqualTo("Origin");
    for (String other :
        List.of("null", "*", "http://app.example", ORIGIN + ":8443", ORIGIN + ".other.example")) {
      for (Got got :
          List.of(
              rig.send(preflight("/token", other)),
              rig.send(Sent.get("/token").with("Origin", other)))) {
        assertThat(got.toString()).doesNotContain("Access-Control");
        assertThat(got.header("Vary")).isEqualTo("Origin");
      }
    }
  }

  @Test
  void anEmptyListLetsInNone() {
    rig.set("oauth.cors.origins", "");
    assertThat(rig.send(preflight("/token", ORIGIN)).reply().headers()).isEmpty();
  }

  @Test
  void onlyHeaderNamesAreEchoed() {
    for (String asked : List.of("a\r\nSet-Cookie: b", "x".repeat(2001))) {
      assertThat(
              rig.send(preflight("/token", ORIGIN).with("Access-Control-Request-Headers", asked))
                  .header("Access-Control-Allow-Headers"))
          .isEqualTo("Authorization, Content-Type");
    }
  }
}
