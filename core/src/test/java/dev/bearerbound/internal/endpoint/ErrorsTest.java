package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import dev.bearerbound.store.StoreException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest extends ProtocolCase {
  private List<Got> useTheStoreWhileItThrows(RuntimeException failure) {
    App app = configure(confidential("site"));
    Got tokens = app.connect();
    String code = app.code(App::usualForm);
    String access = tokens.text("access_token");
    String refresh = tokens.text("refresh_token");
    storeFailure = failure;
    List<Got> replies =
        List.of(
            app.redeem(code),
            app.refresh(refresh),
            machineToken(app),
            app.revoke(access),
            app.revoke(refresh),
            app.post("/introspect", Map.of("token", access)),
            app.post("/introspect", Map.of("token", refresh)),
            rig.call("/mcp", access));
    storeFailure = null;
    assertThat(app.redeem(code).outcome()).isEqualTo("200");
    assertThat(app.refresh(refresh).outcome()).isEqualTo("200");
    assertThat(replies.toString()).doesNotContain("db.internal", "Exception", "WWW-Authenticate");
    return replies;
  }

  @Test
  void aStoreThatIsDownGivesA503AndCostsNobodyAToken() {
    assertThat(useTheStoreWhileItThrows(new StoreException("db.internal is down")))
        .allSatisfy(
            got -> {
              assertThat(got.outcome()).isEqualTo("503 temporarily_unavailable");
              assertThat(got.header("Retry-After")).isEqualTo("5");
            });
    assertThat(rig.events(OAuthEvent.Type.STORE_FAILED)).hasSize(8);
  }

  @Test
  void anUnexpectedExceptionTellsTheClientNothingAndCallsNoTokenBad() {
    assertThat(useTheStoreWhileItThrows(new IllegalStateException("db.internal")))
        .allSatisfy(got -> assertThat(got.status()).isIn(500, 503));
  }

  @Test
  void aStoreThatIsDownGivesA503PageAtAuthorization() {
    App app = rig.set("oauth.authCodeStorage", "store").register();
    storeFailure = new StoreException("down");
    Got got = authorize(app);
    assertThat(got.outcome()).isEqualTo("503 temporarily_unavailable");
    assertThat(got.header("Retry-After")).isEqualTo("5");
  }

  @Test
  void aValidatorThatThrowsMakesIntrospectionFailRatherThanCallTheTokenInactive() {
    App robot = configure(confidential("robot"));
    rig.configure(
        config ->
            config.tokenValidator(
                "default",
                (token, session) -> {
                  throw new IllegalStateException();
                }));
    String token = machineToken(robot).text("access_token");
    assertThat(robot.post("/introspect", Map.of("token", token)).status()).isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource({
    "GET,/token,POST",
    "GET,/register,POST",
    "PUT,/revoke,POST",
    "OPTIONS,/introspect,POST",
    "POST,/authorize,GET",
    "POST,/.well-known/jwks.json,'GET, HEAD'"
  })
  void aWrongMethodIsA405ThatNamesTheRightOne(String method, String path, String allowed) {
    Got got = rig.send(new Sent(method, path));
    assertThat(got.outcome()).isEqualTo("405 invalid_request");
    assertThat(got.header("Allow")).isEqualTo(allowed);
  }

  @Test
  void aTokenIsReadFromOneBearerHeaderOnly() {
    String token = rig.register().connect().text("access_token");
    assertThat(rig.call(Sent.get("/mcp").with("Authorization", "bearer  " + token)).outcome())
        .isEqualTo("200");
    for (Sent request :
        List.of(
            Sent.get("/mcp?access_token=" + token),
            rawForm("/mcp", "access_token=" + token),
            Sent.get("/mcp").with("Authorization", "Digest " + token))) {
      assertThat(rig.call(request).header("WWW-Authenticate"))
          .startsWith("Bearer ")
          .doesNotContain("error");
    }
    assertThat(
            rig.call(
                    Sent.get("/mcp")
                        .with("Authorization", "Bearer " + token)
                        .with("Authorization", "Bearer x"))
                .outcome())
        .isEqualTo("400 invalid_request");
    assertThat(rig.call("/mcp", token + "x").header("WWW-Authenticate"))
        .startsWith("Bearer error=\"invalid_token\", error_description=\"");
  }

  @Test
  void aPathStaysTextInTheChallengeAndALongOneIsLeftOut() {
    assertThat(rig.call(Sent.get("/api/\", x=\"\\\r\né")).header("WWW-Authenticate"))
        .endsWith("/api/%22,%20x=%22%5C%0D%0A%C3%A9\"");
    assertThat(rig.call(Sent.get("/api/" + "x".repeat(1500))).header("WWW-Authenticate"))
        .endsWith("protected-resource/api\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "client_id",
        "redirect_uri",
        "resource",
        "scope",
        "grant_type",
        "response_type",
        "code",
        "code_challenge",
        "client_assertion"
      })
  void aClientsTextIsNeverEchoedAndStaysOneLineInTheLog(String name) {
    String text =
        "MARK\"\r\n\u001b[2J"
            + Character.toString(0x202E)
            + Character.toString(0x2028)
            + "x".repeat(3000);
    App app = rig.register();
    for (Got got :
        List.of(
            authorize(app, name, text),
            app.redeem("x", name, text),
            rig.send(Sent.get("/" + text).with("X-Request-Id", text)))) {
      assertThat(got.status()).isLessThan(500);
      assertThat(got.toString()).doesNotContain("MARK");
    }
    assertThat(rig.events)
        .allSatisfy(
            event ->
                assertThat(event.toString()).matches("[ -~]{1,1500}").doesNotContain("MARK\""));
  }

  @Test
  void theLogLeavesOutWhatAUrlMayHide() {
    authorize(rig.register(), "redirect_uri", "https://me:hunter2@app.example/cb?key=hunter2");
    assertThat(rig.events.toString()).contains("https://app.example/cb").doesNotContain("hunter2");
  }
}
