package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.ClientRequest;
import dev.bearerbound.config.ConfiguredClient;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoliciesTest extends ProtocolCase {
  private final List<Object> seen = new ArrayList<>();

  private boolean note(ClientRequest asked) {
    seen.addAll(
        List.of(
            asked.clientId().orElse("-"),
            asked.clientName(),
            asked.redirectUris(),
            asked.resource().orElse("-"),
            asked.provider().orElse("-"),
            asked.remoteAddress(),
            asked.header("x-team").orElse("-"),
            asked.attribute("team").orElse("-")));
    return true;
  }

  private Got sendAsTeam(Sent request) {
    request.attributes.put("team", 7);
    return rig.send(request.with("X-Team", "blue"));
  }

  private static IllegalStateException failure() {
    return new IllegalStateException("password=hunter2");
  }

  private static void assertUndecided(Got got) {
    assertThat(got.outcome()).isEqualTo("503 temporarily_unavailable");
    assertThat(got.header("Retry-After")).isNotNull();
    assertThat(got.toString()).doesNotContain("hunter2", "Exception");
  }

  @ParameterizedTest
  @CsvSource({"https://auth.example/calendar,calendar", "https://other.example/,-"})
  void theRegistrationPolicySeesTheClientTheResourceAndTheRequest(
      String resource, String provider) {
    rig.configure(config -> config.registrationPolicy(this::note));
    String body = "{\"client_name\": \"One\", \"redirect_uris\": [\"" + SITE + "\"]}";
    assertThat(sendAsTeam(Sent.json("/register?resource=" + resource, body)).outcome())
        .isEqualTo("201");
    assertThat(seen)
        .containsExactly("-", "One", List.of(SITE), resource, provider, "192.0.2.1", "blue", 7);
  }

  @Test
  void aRegistrationThatThePolicyRefusesIsA403() {
    rig.configure(config -> config.registrationPolicy(asked -> asked.provider().isPresent()));
    assertThat(registerWith("'resource': 'calendar'").outcome()).isEqualTo("201");
    assertThat(registerWith("'resource': 'other'").outcome()).isEqualTo("403 access_denied");
    assertThat(rig.events(OAuthEvent.Type.REGISTERED)).hasSize(1);
  }

  @Test
  void theClientCredentialsPolicySeesOnlyAuthenticatedClients() {
    configure(confidential("robot").withName("Robot"));
    rig.configure(config -> config.clientCredentialsPolicy(this::note));
    String body = "grant_type=client_credentials&resource=calendar&client_id=robot&client_secret=";
    assertThat(sendAsTeam(rawForm("/token", body + "wrong")).status()).isEqualTo(401);
    assertThat(sendAsTeam(rawForm("/token", body + SECRET)).status()).isEqualTo(200);
    assertThat(seen)
        .containsExactly(
            "robot", "Robot", List.of(), "calendar", "calendar", "192.0.2.1", "blue", 7);
  }

  @Test
  void theClientCredentialsPolicyDecidesOnEveryResourceAndOnNone() {
    App robot = configure(confidential("robot"));
    String allowed = ISSUER + "/api/a";
    rig.configure(
        config ->
            config.clientCredentialsPolicy(asked -> asked.resource().equals(Optional.of(allowed))));
    assertThat(machineToken(robot).outcome()).isEqualTo("400 unauthorized_client");
    Sent both =
        rawForm(
            "/token",
            "grant_type=client_credentials&resource=" + allowed + "&resource=" + ISSUER + "/api/b");
    assertThat(rig.send(both.with("Authorization", basic("robot:" + SECRET))).outcome())
        .isEqualTo("400 unauthorized_client");
    assertThat(rig.events(OAuthEvent.Type.ISSUED)).isEmpty();
    assertThat(machineToken(robot, "resource", allowed).outcome()).isEqualTo("200");
  }

  @Test
  void aPolicyThatThrowsLetsNobodyInAndTellsNothing() {
    App robot = configure(confidential("robot"));
    rig.configure(
        config ->
            config
                .registrationPolicy(
                    asked -> {
                      throw failure();
                    })
                .clientCredentialsPolicy(
                    asked -> {
                      throw failure();
                    }));
    assertUndecided(registerWith("'client_name': 'One'"));
    assertUndecided(machineToken(robot));
  }

  @Test
  void aLookedUpClientCountsAsConfiguredForAsLongAsItIsFound() {
    Map<String, ConfiguredClient> table = new HashMap<>(Map.of("robot", confidential("robot")));
    rig.configure(config -> config.clientLookup(id -> Optional.ofNullable(table.get(id))));
    App robot = new App(rig, "robot", SECRET, SITE);
    assertThat(machineToken(robot).outcome()).isEqualTo("200");
    assertThat(machineToken(new App(rig, "robot", "wrong", SITE)).status()).isEqualTo(401);
    assertThat(notice(robot).client().selfDeclared()).isFalse();
    String token = robot.connect().text("refresh_token");
    table.clear();
    assertThat(robot.refresh(token).outcome()).isEqualTo("401 invalid_client");
  }

  @Test
  void aLookUpThatAnswersWithAnotherIdFindsNobody() {
    rig.configure(config -> config.clientLookup(id -> Optional.of(confidential("robot"))));
    assertThat(machineToken(new App(rig, "ROBOT", SECRET, SITE)).outcome())
        .isEqualTo("401 invalid_client");
  }

  @Test
  void aLookUpThatThrowsOrAnswersNonsenseGivesA503() {
    rig.configure(
        config ->
            config.clientLookup(
                id ->
                    switch (id) {
                      case "unsafe" ->
                          Optional.of(confidential(id).withRedirectUris("http://app.example/"));
                      case "secretless" ->
                          Optional.of(ConfiguredClient.of(id).withGrantTypes("client_credentials"));
                      default -> throw failure();
                    }));
    for (String id : List.of("unsafe", "secretless", "throws")) {
      assertUndecided(machineToken(new App(rig, id, SECRET, SITE)));
      assertUndecided(authorize(new App(rig, id, SECRET, SITE)));
    }
  }

  @Test
  void theLookUpIsNotAskedAboutKnownClientsOrImpossibleIds() {
    App robot = configure(confidential("robot"));
    rig.configure(
        config ->
            config.clientLookup(
                id -> {
                  throw failure();
                }));
    assertThat(robot.revoke("x").outcome()).isEqualTo("200");
    assertThat(rig.register().revoke("x").outcome()).isEqualTo("200");
    for (String id : List.of("a\0b", "a\nb", "é", "x".repeat(2049))) {
      assertThat(new App(rig, id, null, SITE).revoke("x").outcome())
          .isEqualTo("401 invalid_client");
    }
    assertUndecided(new App(rig, "x".repeat(2048), null, SITE).revoke("x"));
  }
}
