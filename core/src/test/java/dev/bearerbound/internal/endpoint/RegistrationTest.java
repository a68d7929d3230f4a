package dev.bearerbound.internal.endpoint;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.http.Page;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import dev.bearerbound.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest extends ProtocolCase {
  @ParameterizedTest
  @ValueSource(strings = {"null", "''"})
  void optionalMembersThatAreNullOrEmptyCountAsAbsent(String nothing) {
    Got got =
        registerWith(
            Stream.of(
                    "client_name",
                    "grant_types",
                    "response_types",
                    "token_endpoint_auth_method",
                    "scope",
                    "logo_uri",
                    "jwks",
                    "resource")
                .map(name -> "'" + name + "': " + nothing)
                .collect(joining(",")));
    assertThat(got.outcome()).isEqualTo("201");
    assertThat(got.json().texts("grant_types")).containsExactly("authorization_code");
    assertThat(got.text("token_endpoint_auth_method")).isEqualTo("client_secret_basic");
    assertThat(got.reply().json()).doesNotContain("client_name", ":null", "\"\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e999", "true", "[null, {}]", "{'a': []}", "'\\ud800'"})
  void membersThatAreNotUsedMayHaveAnyTypeAndAreNotEchoed(String value) {
    Got got =
        registerWith(
            "'vendor': %1$s, 'contacts': %1$s, 'scope': %1$s, 'resource': %1$s".formatted(value));
    assertThat(got.outcome()).isEqualTo("201");
    assertThat(got.json().has("vendor")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"none,false", "client_secret_basic,true", "client_secret_post,true"})
  void aSecretComesExactlyWhenTheMethodNeedsOne(String method, boolean needed) {
    Got got = registerWith("'token_endpoint_auth_method': '" + method + "'");
    assertThat(got.text("token_endpoint_auth_method")).isEqualTo(method);
    assertThat(got.json().has("client_secret")).isEqualTo(needed);
    assertThat(got.json().has("client_secret_expires_at")).isEqualTo(needed);
    assertThat(new App(rig, got.text("client_id"), null, SITE).revoke("x").status())
        .isEqualTo(needed ? 401 : 200);
  }

  @Test
  void aSecretNeverExpiresAndOpensOnlyItsOwnClient() {
    Got got = registerWith("'client_name': 'One'");
    assertThat(got.json().number("client_secret_expires_at")).isZero();
    assertThat(got.json().number("client_id_issued_at"))
        .isEqualTo(rig.clock.instant().getEpochSecond());
    assertThat(got.header("Cache-Control")).isEqualTo("no-store");
    rig.clock.advance(Duration.ofDays(5000));
    rig.restart();
    App app = new App(rig, got.text("client_id"), got.text("client_secret"), SITE);
    assertThat(app.connect().text("access_token")).isNotNull();
    String twin = registerWith("'client_name': 'One'").text("client_id");
    assertThat(new App(rig, twin, app.secret(), SITE).revoke("x").outcome())
        .isEqualTo("401 invalid_client");
  }

  @Test
  void grantTypesAreCutDownToThoseThatASelfRegisteredClientCanHave() {
    Got got =
        registerWith(
            "'grant_types': ['password', 'refresh_token', 'client_credentials', 'authorization_code', 'urn:ietf:params:oauth:grant-type:device_code'], 'response_types': ['token', 'code']");
    assertThat(got.json().texts("grant_types"))
        .containsExactly("authorization_code", "refresh_token");
    assertThat(got.json().texts("response_types")).containsExactly("code");
    App app = new App(rig, got.text("client_id"), got.text("client_secret"), SITE);
    assertThat(machineToken(app).outcome()).isEqualTo("400 unauthorized_client");
    assertThat(app.connect().text("refresh_token")).isNotNull();
    assertThat(registered(SITE).connect("scope", "offline_access").text("refresh_token")).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'grant_types': ['client_credentials']",
        "'grant_types': 'authorization_code'",
        "'grant_types': [1]",
        "'response_types': ['token']",
        "'token_endpoint_auth_method': 'private_key_jwt'",
        "'client_name': 7",
        "'client_name': 'a', 'client_name': 'b'",
        "'a': 1} {'b': 2"
      })
  void metadataThatCannotWorkIsRefused(String members) {
    assertThat(registerWith(members).outcome()).isEqualTo("400 invalid_client_metadata");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "null", "{", "redirect_uris=x", "\0\0\0{\0"})
  void aBodyThatIsNoJsonObjectIsRefused(String body) {
    assertThat(rig.send(Sent.json("/register", body)).outcome())
        .isEqualTo("400 invalid_client_metadata");
  }

  @Test
  void appWebAndLoopbackUrisRegisterTogetherWhateverTheApplicationType() {
    List<String> uris =
        List.of("myapp://host/callback", "com.example.app:/done", SITE, "http://[::1]:9/cb");
    Got got =
        register(
            "'application_type': 'web', 'redirect_uris': ['" + String.join("','", uris) + "']");
    assertThat(got.json().texts("redirect_uris")).isEqualTo(uris);
    for (String uri : uris) {
      assertThat(
              finish(new App(rig, got.text("client_id"), null, uri).authorizeUrl())
                  .header("Location"))
          .startsWith(uri + "?code=");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "javascript:alert(1)",
        "JavaScript://x/%0Aalert(1)",
        "data:text/html,x",
        "data://x/y",
        "file:///etc/x",
        "blob://x/y",
        "intent://x/y",
        "ftp://app.example/",
        "mailto:a",
        "https://app.example/#",
        "myapp://x/y#z",
        "https://me@app.example/",
        "myapp://me:pw@x/",
        "http://localhost@app.example/",
        "http://app.example/",
        "http://localhost.app.example/",
        "http://127.0.0.2/",
        "http://0.0.0.0/",
        "https:///x",
        "https:/x",
        "https://app.example:65536/",
        "https://%61pp.example/",
        "https://*.app.example/",
        "https://app.example/a b",
        "https://app.example/\\r\\nX:y",
        "https://app.example\\\\x/",
        "https://äpp.example/",
        "https://app.example/ä",
        "//app.example/",
        "/back",
        ""
      })
  void anUnsafeRedirectUriSpoilsTheRegistration(String uri) {
    assertThat(register("'redirect_uris': ['" + SITE + "', '" + uri + "']").outcome())
        .isEqualTo("400 invalid_redirect_uri");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "[]", "[null]", "'https://app.example/'", "{}"})
  void redirectUrisMustBeAListOfSome(String value) {
    assertThat(register("'redirect_uris': " + value).outcome())
        .isEqualTo("400 invalid_redirect_uri");
  }

  @Test
  void aNameIsShownAsOneLineThatIsOnlySelfDeclared() {
    Got got = registerWith("'client_name': ' Bank\\r\\n\\u202eof\\u001b\\u0000 Ada '");
    Page.Notice notice = notice(new App(rig, got.text("client_id"), null, SITE));
    assertThat(notice.client().name()).isEqualTo("Bank  of Ada").isEqualTo(got.text("client_name"));
    assertThat(notice.client().selfDeclared()).isTrue();
    assertThat(notice.publisher()).isNull();
    assertThat(notice(registered(SITE)).client().name()).isEqualTo("An unnamed application");
  }

  @ParameterizedTest
  @CsvSource({
    "https://App.example:8443/x,app.example:8443",
    "http://localhost:9/x,http://localhost:9",
    "myapp://bank.example/x,myapp://bank.example",
    "myapp:/x,myapp:"
  })
  void theReturnHostIsShownWithItsSchemeUnlessThatIsHttps(String uri, String shown) {
    assertThat(notice(registered(uri)).client().returnHost()).isEqualTo(shown);
  }

  @Test
  void registrationNeedsNoStore() {
    rig.server();
    storeFailure = new StoreException("down");
    assertThat(registerWith("'client_name': 'One'").outcome()).isEqualTo("201");
    assertThat(rig.events(OAuthEvent.Type.REGISTERED))
        .singleElement()
        .satisfies(event -> assertThat(event.clientId()).isPresent());
  }

  @Test
  void registrationIsOffUnlessItIsSwitchedOn() {
    rig.set("oauth.clients.registration", null);
    assertThat(registerWith("'client_name': 'One'").outcome()).isEqualTo("403 access_denied");
  }
}
