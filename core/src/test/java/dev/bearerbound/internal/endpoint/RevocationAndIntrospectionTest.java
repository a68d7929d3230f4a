package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.ConfiguredClient;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RevocationAndIntrospectionTest extends ProtocolCase {
  private static final String INACTIVE = "{\"active\":false}";

  private App service;

  @BeforeEach
  void configureService() {
    service = configure(confidential("service"));
  }

  private Got introspect(String token) {
    return service.post("/introspect", Map.of("token", token));
  }

  @ParameterizedTest
  @ValueSource(strings = {"access_token", "refresh_token"})
  void eitherTokenEndsItsWholeGrantWhateverTheHintAndNoOther(String kind) {
    Got tokens = service.connect();
    Got second = service.connect();
    assertThat(
            service
                .post("/revoke", Map.of("token", tokens.text(kind), "token_type_hint", "other"))
                .outcome())
        .isEqualTo("200");
    assertThat(rig.call("/mcp", tokens.text("access_token")).outcome())
        .isEqualTo("401 invalid_token");
    assertThat(service.refresh(tokens.text("refresh_token")).outcome())
        .isEqualTo("400 invalid_grant");
    assertThat(introspect(tokens.text(kind)).reply().json()).isEqualTo(INACTIVE);
    assertThat(service.revoke(tokens.text(kind)).outcome()).isEqualTo("200");
    assertThat(rig.call("/mcp", second.text("access_token")).outcome()).isEqualTo("200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"access_token", "refresh_token"})
  void onlyItsOwnAuthenticatedClientRevokesAToken(String kind) {
    Got tokens = service.connect();
    assertThat(rig.register().revoke(tokens.text(kind)).outcome()).isEqualTo("400 invalid_grant");
    assertThat(new App(rig, "service", null, SITE).revoke(tokens.text(kind)).outcome())
        .isEqualTo("401 invalid_client");
    assertThat(rig.call("/mcp", tokens.text("access_token")).outcome()).isEqualTo("200");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "a.b.c", "..", "e30.e30.", "é\0"})
  void whatIsNoTokenIsNoError(String token) {
    assertThat(service.revoke(token).outcome()).isEqualTo("200");
    assertThat(introspect(token).reply().json()).isEqualTo(INACTIVE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/revoke", "/introspect"})
  void theTokenParameterIsRequired(String path) {
    assertThat(service.post(path, Map.of()).outcome()).isEqualTo("400 invalid_request");
  }

  @Test
  void onlyAConfiguredConfidentialClientMayIntrospect() {
    rig.set("oauth.clients.metadataDocuments", "true");
    App open = configure(ConfiguredClient.of("open").withRedirectUris(SITE));
    String token = open.connect().text("access_token");
    for (App app :
        List.of(
            open,
            rig.register(),
            registered(SITE),
            new App(rig, "service", "wrong", SITE),
            new App(rig, null, null, SITE),
            new App(rig, "https://app.example/client", null, SITE))) {
      assertThat(app.post("/introspect", Map.of("token", token)).outcome())
          .isEqualTo("401 invalid_client");
    }
  }

  @Test
  void anActiveTokenIsDescribedWithoutItsSecretsUntilItExpires() {
    App app = rig.register();
    Got tokens =
        app.connect(
            visit ->
                visit.complete(
                    grant ->
                        grant
                            .withSubject("ada")
                            .withRoles("admin")
                            .withClaim("seats", 3)
                            .withClaim("blank", "")
                            .withEncryptedClaim("pin", "the pin")),
            "resource",
            "calendar");
    JsonObject said = introspect(tokens.text("access_token")).json();
    assertThat(said.flag("active")).isTrue();
    assertThat(
            Stream.of("iss", "sub", "client_id", "scope", "aud", "token_type", "jti")
                .map(said::text))
        .containsExactly(
            ISSUER,
            "ada",
            app.id(),
            "events",
            ISSUER + "/calendar",
            "Bearer",
            claims(tokens).text("jti"));
    assertThat(said.number("exp")).isEqualTo(said.number("iat") + 3600);
    assertThat(said.number("seats")).isEqualTo(3);
    assertThat(said.texts("roles")).containsExactly("admin");
    assertThat(said.toText()).doesNotContain("\"pin\"", "the pin", "\"blank\"");
    rig.clock.advance(Duration.ofHours(1));
    assertThat(introspect(tokens.text("access_token")).reply().json()).isEqualTo(INACTIVE);
  }

  @Test
  void aRefreshTokenIsActiveOnlyToItsOwnClientAndOnlyWhileItWouldWork() {
    assertThat(introspect(rig.register().connect().text("refresh_token")).reply().json())
        .isEqualTo(INACTIVE);
    String first = service.connect().text("refresh_token");
    assertThat(introspect(first).json().flag("active")).isTrue();
    assertThat(introspect(first).text("token_type")).isNull();
    String third =
        service.refresh(service.refresh(first).text("refresh_token")).text("refresh_token");
    rig.clock.advance(Duration.ofMinutes(11));
    assertThat(introspect(first).reply().json()).isEqualTo(INACTIVE);
    assertThat(service.refresh(third).outcome()).isEqualTo("200");
  }
}
