package dev.bearerbound.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.ConfiguredClient;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.internal.text.Sha256;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Browser;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthorizationRequestTest extends ProtocolCase {
  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.1", "[::1]"})
  void aLoopbackPortIsFreeAndTheCodeGoesToThePortThatWasAsked(String host) {
    App app = registered("http://" + host + "/callback");
    String used = "http://" + host + ":50123/callback";
    Got done = finish(app.authorizeUrl("redirect_uri", used));
    assertThat(done.header("Location")).startsWith(used + "?code=");
    assertThat(app.redeem(done.returned("code")).outcome()).isEqualTo("400 invalid_grant");
    assertThat(app.redeem(done.returned("code"), "redirect_uri", used).outcome()).isEqualTo("200");
  }

  @ParameterizedTest
  @CsvSource({
    "http://localhost/cb,http://127.0.0.1/cb",
    "http://127.0.0.1/cb,http://[::1]/cb",
    "http://localhost/cb,https://localhost/cb",
    "http://localhost/cb,http://localhost:1/cb/x",
    "http://localhost/cb,http://localhost:1@app.example/cb",
    "https://app.example/cb,https://app.example:8443/cb",
    "https://app.example/cb,https://app.example/cb/",
    "https://app.example/cb,https://app.example/cb?x=1",
    "https://app.example/cb,https://app.example/x/../cb",
    "https://app.example/cb,https://APP.example/cb",
    "https://app.example/cb,https://app.example/cb#x",
    "myapp://localhost/cb,myapp://localhost:1/cb"
  })
  void anyOtherDifferenceInTheRedirectUriGetsAPageWithNoWayThere(String known, String used) {
    for (App app :
        List.of(configure(confidential("site").withRedirectUris(known)), registered(known))) {
      assertStarts(authorize(app, "redirect_uri", known));
      Got got = authorize(app, "redirect_uri", used);
      assertThat(got.outcome()).isEqualTo("400 invalid_request");
      assertThat(problem(got).back()).isNull();
    }
  }

  @Test
  void onlyAClientWithOneListedUriMayLeaveItOut() {
    App one = configure(confidential("one"));
    App two = configure(confidential("two").withRedirectUris(SITE, SITE + "2"));
    assertThat(finish(one.authorizeUrl("redirect_uri", null)).header("Location"))
        .startsWith(SITE + "?");
    assertThat(problem(authorize(two, "redirect_uri", null)).description())
        .contains("redirect_uri");
    assertThat(problem(authorize(rig.register(), "redirect_uri", null)).description())
        .contains("redirect_uri");
  }

  @Test
  void anUnknownClientGetsAPageThatSaysToAddTheConnectorAgain() {
    Got got = authorize(new App(rig, "gone", null, App.CALLBACK));
    assertThat(got.outcome()).isEqualTo("400 invalid_client");
    assertThat(problem(got).description()).contains("Remove the connector", "add it again");
    assertThat(problem(got).back()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "response_type,,invalid_request",
    "response_type,token,unsupported_response_type",
    "response_type,code id_token,unsupported_response_type",
    "response_mode,fragment,invalid_request",
    "code_challenge,,invalid_request",
    "code_challenge,c2hvcnQ,invalid_request",
    "code_challenge,+++++++++++++++++++++++++++++++++++++++++++,invalid_request",
    "code_challenge_method,,invalid_request",
    "code_challenge_method,plain,invalid_request",
    "code_challenge_method,s256,invalid_request",
    "resource,https://other.example/mcp,invalid_target"
  })
  void anErrorIsRedirectedOnlyToLoopbackOrAConfiguredClient(
      String name, String value, String error) {
    for (App known : List.of(configure(confidential("site")), rig.register())) {
      Got got = authorize(known, name, value);
      assertThat(got.outcome()).isEqualTo("302 " + error);
      assertThat(got.header("Location")).startsWith(known.redirectUri() + "?");
      assertThat(got.returned("state")).isEqualTo("xyz");
      assertThat(got.returned("iss")).isEqualTo(ISSUER);
      assertThat(got.header("Set-Cookie")).isNull();
    }
    for (String stranger : List.of(SITE, "myapp://localhost/cb")) {
      Got got = authorize(registered(stranger), name, value);
      assertThat(got.outcome()).isEqualTo("400 " + error);
      assertThat(problem(got).back().url())
          .startsWith(stranger + "?error=" + error)
          .contains("state=xyz");
    }
    assertThat(rig.events(OAuthEvent.Type.REFUSED)).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({
    "client_id,400",
    "redirect_uri,400",
    "state,302",
    "code_challenge,302",
    "response_type,302",
    "scope,302"
  })
  void aRepeatedParameterIsRefused(String name, int status) {
    Got got = rig.browser().get(rig.register().authorizeUrl("scope", "read") + "&" + name + "=x");
    assertThat(got.outcome()).isEqualTo(status + " invalid_request");
  }

  @Test
  void emptyAndUnknownParametersAreIgnored() {
    String url =
        rig.register()
            .authorizeUrl("state", "", "scope", "", "resource", "", "response_mode", "query");
    Got done = finish(url + "&prompt=%zz&prompt=x&&=&bare&%ff=1&client_id=&flow=x&link=y");
    assertThat(done.header("Location")).contains("code=").doesNotContain("state");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a+b/c==",
        "a b",
        "%2F%",
        "{\"to\":\"é😀\"}",
        "x&code=mine#y",
        "\r\nSet-Cookie: a=b",
        "<script>'\0"
      })
  void stateComesBackUnchangedBesideTheRedirectUrisOwnQuery(String state) {
    App app = registered(SITE + "?tenant=a%20b");
    Got done = finish(app.authorizeUrl("state", state));
    assertThat(done.status()).isEqualTo(303);
    assertThat(done.header("Location")).startsWith(SITE + "?tenant=a%20b&code=").matches("[!-~]+");
    assertThat(done.returned("state")).isEqualTo(state);
    assertThat(app.redeem(done.returned("code")).outcome()).isEqualTo("200");
  }

  @Test
  void aQuestionMarkAtTheEndOfTheRedirectUrisQueryDoesNotSwallowTheCode() {
    assertThat(finish(registered(SITE + "?a=?").authorizeUrl()).header("Location"))
        .startsWith(SITE + "?a=?&code=");
  }

  @Test
  void stateThatWasSentUnescapedCannotLeaveItsParameter() {
    Got done = finish(rig.register().authorizeUrl("state", null) + "&state=a+b/=\"<#;\r\né");
    assertThat(done.header("Location")).contains("&state=a+b/=%22%3C%23%3B%0D%0A%C3%A9&iss=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"%", "%4", "%4z", "%z4", "%ff", "%C0%80"})
  void aValueThatIsNotPercentEncodedUtf8IsRefused(String state) {
    Got got = rig.browser().get(rig.register().authorizeUrl("state", null) + "&state=" + state);
    assertThat(got.outcome()).isEqualTo("302 invalid_request");
  }

  @Test
  void aLongStateStaysOutOfCookies() {
    String url = rig.register().authorizeUrl("state", "+/=+".repeat(512));
    assertThat(String.join("", rig.browser().get(url).headers("Set-Cookie")))
        .hasSizeBetween(1, 400);
    assertThat(finish(url).returned("state")).isEqualTo("+/=+".repeat(512));
  }

  @Test
  void issIsSentEvenWhenItIsNotAdvertised() {
    rig.set("oauth.advertiseIss", "false");
    assertThat(finish(rig.register().authorizeUrl()).returned("iss")).isEqualTo(ISSUER);
  }

  @Test
  void aCodeNeedsItsOwnVerifierAlsoFromAConfidentialClient() {
    App app = configure(confidential("site"));
    String code = app.code(App::usualForm);
    assertThat(app.redeem(code, "code_verifier", null).outcome()).isEqualTo("400 invalid_request");
    for (String wrong : List.of("w".repeat(43), challenge(App.VERIFIER))) {
      assertThat(app.redeem(code, "code_verifier", wrong).outcome()).isEqualTo("400 invalid_grant");
    }
    assertThat(app.redeem(code).outcome()).isEqualTo("200");
  }

  @ParameterizedTest
  @CsvSource({"a,42,400", "~,43,200", ".,128,200", "a,129,400", "+,43,400"})
  void aVerifierHas43To128UnreservedCharacters(String letter, int length, int status) {
    App app = rig.register();
    String verifier = letter.repeat(length);
    String code = app.code(App::usualForm, "code_challenge", challenge(verifier));
    assertThat(app.redeem(code, "code_verifier", verifier).status()).isEqualTo(status);
  }

  @Test
  void aChallengeMayKeepItsPadding() {
    assertThat(
            rig.register()
                .connect("code_challenge", challenge(App.VERIFIER) + "=")
                .text("access_token"))
        .isNotNull();
  }

  @Test
  void aClientWithoutTheCodeGrantCannotStartAFlow() {
    App robot = configure(confidential("robot").withGrantTypes("client_credentials"));
    assertThat(authorize(robot).outcome()).isEqualTo("302 unauthorized_client");
  }

  @Test
  void withNoFormOnlyASignedInPersonOrAConfiguredConfidentialClientGetsThrough() {
    App site = configure(confidential("site"));
    App open = configure(ConfiguredClient.of("open").withRedirectUris(SITE));
    App stranger = registered(App.CALLBACK);
    assertStarts(authorize(site, "resource", "plain"));
    assertThat(authorize(open, "resource", "plain").outcome()).isEqualTo("302 access_denied");
    assertThat(authorize(stranger, "resource", "plain").outcome()).isEqualTo("302 access_denied");
    Sent signedIn = Sent.get(stranger.authorizeUrl("resource", "plain"));
    signedIn.user = "ada";
    assertStarts(rig.send(signedIn));
    rig.set("oauth.anonymous", "true");
    assertStarts(authorize(stranger, "resource", "plain"));
  }

  @Test
  void aFlowWithAFormCannotBeFinishedAtTheAuthorizationEndpoint() {
    App site = configure(confidential("site").withTrusted(true));
    Browser browser = rig.browser();
    String flow = browser.get(site.authorizeUrl()).returned("flow");
    assertThat(browser.post("/authorize?flow=" + flow, App::usualForm).outcome())
        .isEqualTo("400 invalid_request");
  }

  private static String challenge(String verifier) {
    return Base64Url.encode(Sha256.of(verifier.getBytes(UTF_8)));
  }
}
