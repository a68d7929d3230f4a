package dev.bearerbound.example.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.testing.TestApplication;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The example as a person meets it: from its try-it page, and from a client elsewhere. */
@Tag("system")
class ExamplePagesTest {
  @RegisterExtension static final Chromium browser = new Chromium();

  @RegisterExtension
  static final TestApplication app =
      TestApplication.ofWebapp("src/main/webapp").withContextPath("/app");

  private static final String KEY = "demo-secret-1234";

  private WebClient client;

  @BeforeEach
  void serveTheClient() throws IOException {
    client = new WebClient(browser, app.url(""));
  }

  @AfterEach
  void stopTheClient() {
    client.close();
  }

  @Test
  void theTryItPagePlaysTheWholeFlow() {
    tryIt();
    browser.fillIn("Zoë", KEY + Keys.ENTER);

    browser.awaitText("Refresh, and find the same session");
    assertThat(browser.find("#steps li:last-child").getText())
        .contains("\"username\": \"Zoë\"", "\"apiKeyEnding\": \"1234\"", "\"visits\": 1");
    assertThat(browser.find("#steps").getText()).doesNotContain(KEY);
    assertThat(browser.driver().getCurrentUrl()).isEqualTo(app.url("/").toString());
  }

  @Test
  void aDoubleClickOnTheTryItPageStartsOneFlow() {
    browser.open(app.url("/"));
    browser
        .driver()
        .executeScript("arguments[0].click(); arguments[0].click()", browser.button("Connect"));
    browser.fillIn("ada", KEY + Keys.ENTER);

    assertThat(browser.awaitText("Refresh, and find the same session"))
        .containsOnlyOnce("Call the API with no token");
  }

  @Test
  void cancelNeedsNoFieldFilledInAndReturnsToTheClient() {
    tryIt();
    browser.button("Cancel").click();

    assertThat(browser.find("#steps .failed").getText()).contains("access_denied");
  }

  @Test
  void aWrongKeyBringsBackTheFormWithTheNameButNotTheKey() {
    client.begin();
    browser.fillIn("ada", "wrong-secret" + Keys.ENTER);

    browser.awaitText("That key was not accepted");
    assertThat(browser.find("#username").getDomProperty("value")).isEqualTo("ada");
    assertThat(browser.driver().getPageSource()).doesNotContain("wrong-secret");
    browser.fillIn("ada", KEY + Keys.ENTER);
    assertThat(client.finishAndGet("/api/data")).contains("ada", "1234");
  }

  @Test
  void aDoubleClickConnects() {
    client.begin();
    browser.fillIn("ada", KEY);

    new Actions(browser.driver()).doubleClick(browser.button("Connect")).perform();

    assertThat(client.finishAndGet("/api/data")).contains("ada", "1234");
  }

  @Test
  void theFormOpenedAgainSaysThatTheConnectionIsMade() {
    client.begin();
    String form = browser.driver().getCurrentUrl();
    browser.fillIn("ada", KEY + Keys.ENTER);
    client.finishAndGet("/api/data");

    browser.open(form);

    assertThat(browser.find("main").getText()).contains("Notes is connected");
  }

  @Test
  void aScriptOnAnotherOriginReadsTheChallengeAndCallsTheTool() {
    String mcp = app.url("/mcp").toString();
    browser.open(client.origin());
    assertThat(client.run("challenge", mcp))
        .contains(app.url("/.well-known/oauth-protected-resource/mcp").toString());

    client.begin();
    browser.fillIn("ada", KEY + Keys.ENTER);
    String token = client.run("redeem", client.returned("code"));

    assertThat(client.run("whoami", mcp, token)).contains("You are ada", "1234");
  }

  @Test
  void aScriptOnAnotherOriginCannotReadTheForm() {
    client.begin();
    String form = browser.driver().getCurrentUrl();
    browser.open(client.origin());

    assertThat(client.run("peek", form)).isEqualTo("blocked");
    assertThat(client.run("peek", app.url("/.well-known/jwks.json").toString())).isEqualTo("read");
  }

  /** Another port of the same host is the same site, so there the browser does send the cookie. */
  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.1"})
  void aPostFromAnotherOriginIsRefusedAndTheFlowGoesOn(String host) {
    client.begin();
    String form = browser.driver().getCurrentUrl();
    browser.open(client.origin().replace("localhost", host));

    client.run("post", form, Map.of("username", "other", "api_key", "demo-planted-6666"));

    browser.awaitText("sent from another site, so nothing was saved");
    browser.open(form);
    browser.fillIn("ada", KEY + Keys.ENTER);
    assertThat(client.finishAndGet("/api/data")).contains("ada", "1234");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<img src=x onerror=alert(1)>",
        "</bdi><form action=//a.test>",
        "{{facts}}&amp;$1"
      })
  void aHostileClientNameStaysText(String name) {
    client.begin(name, "state");

    assertThat(browser.find(".notice bdi").getText()).isEqualTo(name);
    assertThat(browser.find(".notice bdi").getDomProperty("childElementCount")).isEqualTo("0");
  }

  private static void tryIt() {
    browser.open(app.url("/"));
    browser.button("Connect").click();
    browser.awaitText("Try-it page will be able to use Example API");
  }
}
