package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.internal.protocol.Endpoint;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.rig.Sent;
import java.net.URI;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryTest extends ProtocolCase {
  private static final String SERVER = "/.well-known/oauth-authorization-server";
  private static final String OPENID = "/.well-known/openid-configuration";
  private static final String RESOURCE = "/.well-known/oauth-protected-resource";

  private JsonObject get(String path) {
    Got got = rig.send(Sent.get(path));
    assertThat(got.outcome()).isEqualTo("200");
    return got.json();
  }

  @ParameterizedTest
  @CsvSource({
    "https://auth.example/,https://auth.example",
    "HTTPS://Auth.Example:443/App/,https://auth.example/App",
    "http://localhost:81/a/b,http://localhost:81/a/b"
  })
  void theIssuerHasTheSameBytesEverywhere(String typed, String issuer) {
    rig.set("oauth.issuer", typed);
    assertThat(get(SERVER).text("issuer")).isEqualTo(issuer);
    assertThat(get(OPENID).text("issuer")).isEqualTo(issuer);
    assertThat(get(SERVER + "/").text("token_endpoint")).isEqualTo(issuer + "/token");
    assertThat(get(RESOURCE).texts("authorization_servers")).containsExactly(issuer);
    assertThat(get(RESOURCE + "/mcp").text("resource")).isEqualTo(issuer + "/mcp");
    assertThat(authorize(rig.register(), "response_type", "x").returned("iss")).isEqualTo(issuer);
    assertThat(rig.call(Sent.get("/mcp")).header("WWW-Authenticate"))
        .endsWith("resource_metadata=\"" + issuer + RESOURCE + "/mcp\"");
  }

  @Test
  void theOpenIdDocumentHasWhatParsersDemandButNotTheScopeOpenid() {
    JsonObject json = get(OPENID);
    assertThat(json.text("jwks_uri")).isEqualTo(ISSUER + "/.well-known/jwks.json");
    assertThat(json.texts("subject_types_supported")).containsExactly("public");
    assertThat(json.texts("id_token_signing_alg_values_supported")).isNotEmpty();
    assertThat(json.texts("code_challenge_methods_supported")).containsExactly("S256");
    assertThat(json.texts("scopes_supported")).containsExactly("read", "write", "events");
  }

  @Test
  void scopesAreInTheResourceDocumentAndInTheChallengeToo() {
    assertThat(get(RESOURCE + "/calendar/a/").texts("scopes_supported")).containsExactly("events");
    assertThat(get(RESOURCE + "/calendar/a/").text("resource")).isEqualTo(ISSUER + "/calendar/a/");
    Got got = rig.call(Sent.get("/mcp"));
    assertThat(got.status()).isEqualTo(401);
    assertThat(got.header("WWW-Authenticate"))
        .startsWith("Bearer scope=\"read write\", ")
        .doesNotContain("error");
    assertThat(rig.call(Sent.get("/plain/x")).header("WWW-Authenticate")).doesNotContain("scope");
  }

  @Test
  void theRootDocumentNamesTheOnlyResourceOrElseTheIssuer() {
    assertThat(get(RESOURCE).text("resource")).isEqualTo(ISSUER);
    assertThat(get(RESOURCE).texts("scopes_supported")).containsExactly("read", "write");
    rig.providers =
        List.of(Rig.provider("default", null, List.of(), "/mcp", "/mcp/*", "/mcp/admin/*"));
    rig.restart();
    assertThat(get(RESOURCE).text("resource")).isEqualTo(ISSUER + "/mcp");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/.well-known/other",
        SERVER + "/mcp",
        RESOURCE + "/open",
        RESOURCE + "x",
        RESOURCE + "/mcp/x",
        "/token/x",
        "/"
      })
  void aPathThatIsNotServedIsA404(String path) {
    assertThat(rig.send(Sent.get(path)).status()).isEqualTo(404);
  }

  @Test
  void aRoutePrefixMovesTheEndpointsButNotTheDocuments() {
    rig.set("oauth.routePrefix", "/.oauth").set("oauth.endpoints.token", "/mint");
    App robot = configure(confidential("robot"));
    assertThat(
            Stream.of("authorization", "token", "registration", "revocation", "introspection")
                .map(name -> get(SERVER).text(name + "_endpoint").replace(ISSUER + "/.oauth", "")))
        .containsExactly("/authorize", "/mint", "/register", "/revoke", "/introspect");
    assertThat(robot.post("/.oauth/mint", Map.of("grant_type", "client_credentials")).outcome())
        .isEqualTo("200");
    assertThat(machineToken(robot).status()).isEqualTo(404);
  }

  @Test
  void anEndpointThatIsNotMappedIsNeitherAdvertisedNorServed() {
    rig.endpoints = EnumSet.of(Endpoint.AUTHORIZE, Endpoint.TOKEN);
    assertThat(get(SERVER).toText()).doesNotContain("revocation", "introspection", "registration");
    for (String path : List.of("/revoke", "/introspect", "/register")) {
      assertThat(rig.send(rawForm(path, "token=x")).status()).isEqualTo(404);
    }
  }

  @Test
  void onlyWhatIsSwitchedOnIsAdvertised() {
    assertThat(get(SERVER).flag("authorization_response_iss_parameter_supported")).isTrue();
    rig.set("oauth.clients.registration", "false").set("oauth.advertiseIss", "false");
    configure(confidential("site").withGrantTypes("authorization_code"));
    assertThat(get(SERVER).toText())
        .doesNotContain(
            "registration",
            "iss_parameter",
            "client_credentials",
            "private_key_jwt",
            "signing_alg",
            "metadata_document");
    assertThat(get(SERVER).texts("token_endpoint_auth_methods_supported")).contains("none");
    assertThat(get(SERVER).texts("introspection_endpoint_auth_methods_supported"))
        .containsExactly("client_secret_basic", "client_secret_post");
    rig.set("oauth.clients.metadataDocuments", "true");
    assertThat(get(SERVER).flag("client_id_metadata_document_supported")).isTrue();
    assertThat(get(SERVER).texts("token_endpoint_auth_methods_supported"))
        .contains("private_key_jwt");
    rig.set("oauth.clients.metadataDocuments", "false");
    configure(confidential("robot").withJwksUri(URI.create("https://app.example/keys")));
    assertThat(get(SERVER).toText()).contains("client_credentials", "private_key_jwt");
  }

  @Test
  void withAnIssuerSetTheRequestsHostDecidesNothing() {
    Sent request = Sent.get(SERVER).with("X-Forwarded-Host", "other.example");
    request.applicationUrl = "https://other.example";
    assertThat(rig.send(request).reply().json()).contains(ISSUER).doesNotContain("other.example");
  }

  @Test
  void withNoIssuerOnlyALoopbackRequestsOwnUrlServes() {
    rig.set("oauth.issuer", null);
    for (String url :
        List.of("http://localhost:81/app", "http://127.0.0.1", "https://[::1]:8443")) {
      Sent request = Sent.get(SERVER);
      request.applicationUrl = url;
      assertThat(rig.send(request).text("issuer")).isEqualTo(url);
    }
    for (String url :
        List.of(
            "https://auth.example",
            "http://localhost.auth.example",
            "http://localhost@auth.example",
            "http://a b")) {
      for (Sent request :
          List.of(
              Sent.get(SERVER),
              Sent.get("/authorize"),
              rawForm("/token", "a=b"),
              Sent.json("/register", "{}"),
              Sent.get("/mcp"))) {
        request.applicationUrl = url;
        Got got = request.path.equals("/mcp") ? rig.call(request) : rig.send(request);
        assertThat(got.status()).isEqualTo(400);
        assertThat(got.toString()).contains("oauth.issuer").doesNotContain("auth.example");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Forwarded",
        "X-Forwarded-For",
        "X-Forwarded-Host",
        "X-Forwarded-Proto",
        "X-Forwarded-Scheme",
        "X-Real-IP",
        "CF-Connecting-IP",
        "Via"
      })
  void withNoIssuerAForwardedRequestIsToldToSetOne(String header) {
    rig.set("oauth.issuer", null);
    assertThat(rig.send(Sent.get(SERVER)).status()).isEqualTo(200);
    assertThat(rig.send(Sent.get(SERVER).with(header, "x")).text("error_description"))
        .contains("oauth.issuer");
  }
}
