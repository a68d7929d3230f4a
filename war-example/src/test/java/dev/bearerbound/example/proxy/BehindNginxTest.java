package dev.bearerbound.example.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bearerbound.example.browser.Chromium;
import dev.bearerbound.example.browser.WebClient;
import dev.bearerbound.testing.TestApplication;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jetty.ee10.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The example under /app, behind an nginx that ends TLS. */
@Tag("system")
class BehindNginxTest {
  @RegisterExtension static final Chromium browser = new Chromium();

  private static final String KEY = "demo-secret-1234";

  @TempDir private static Path folder;
  private static Nginx nginx;
  private static TestApplication app;

  @BeforeAll
  static void start() throws Exception {
    nginx = new Nginx(folder);
    app = exampleBehind(nginx);
    nginx.start(Nginx.documented(), app.url("").getPort());
  }

  @AfterAll
  static void stop() {
    nginx.close();
    app.close();
  }

  @Test
  void theTryItPagePlaysTheWholeFlowOverHttps() {
    browser.open(nginx.url("/app/"));
    browser.button("Connect").click();
    browser.fillIn("ada", KEY + Keys.ENTER);

    assertThat(browser.awaitText("Refresh, and find the same session"))
        .contains("\"issuer\": \"" + nginx.url("/app") + "\"", "\"apiKeyEnding\": \"1234\"")
        .doesNotContain(app.url("").getAuthority());
  }

  @Test
  void theBrowserKeepsASecureHostOnlyCookie() throws IOException {
    try (WebClient client = new WebClient(browser, nginx.url("/app"))) {
      client.begin();

      assertThat(browser.driver().manage().getCookies())
          .isNotEmpty()
          .allSatisfy(
              cookie -> {
                assertThat(cookie.getName()).startsWith("__Host-");
                assertThat(cookie.isSecure()).isTrue();
                assertThat(cookie.isHttpOnly()).isTrue();
                assertThat(cookie.getSameSite()).isEqualTo("Lax");
              });
    }
  }

  /** 4,096 characters; with the slashes encoded, close to the longest redirect that is allowed. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1380})
  void theLargestStateComesBackUnchanged(int slashes) throws IOException {
    String state = "/".repeat(slashes) + "s".repeat(4096 - slashes);
    try (WebClient client = new WebClient(browser, nginx.url("/app"))) {
      client.begin("Notes", state);
      browser.fillIn("ada", KEY + Keys.ENTER);

      assertThat(client.returned("state")).isEqualTo(state);
      assertThat(client.returned("iss")).isEqualTo(nginx.url("/app"));
      assertThat(client.finishAndGet("/api/data")).contains("ada", "1234");
    }
  }

  @Test
  void theLargestStateNeedsTheDocumentedBuffers(@TempDir Path other) throws Exception {
    try (Nginx plain = new Nginx(other);
        TestApplication behind = exampleBehind(plain);
        WebClient client = new WebClient(browser, plain.url("/app"))) {
      plain.start(
          Nginx.documented().replaceAll("proxy_buffer(s|_size) .*", ""), behind.url("").getPort());
      client.begin("Notes", "s".repeat(4096));
      browser.fillIn("ada", KEY + Keys.ENTER);

      browser.awaitText("502 Bad Gateway");
      assertThat(plain.log()).contains("too big header");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "oauth-authorization-server/app, issuer, /app",
    "openid-configuration/app, issuer, /app",
    "oauth-protected-resource/app, resource, /app",
    "oauth-protected-resource/app/mcp, resource, /app/mcp",
    "oauth-protected-resource/app/calendar/events, resource, /app/calendar/events"
  })
  void theRuleServesDiscoveryAtTheHostsRoot(String document, String member, String path)
      throws Exception {
    HttpResponse<String> reply = nginx.get("/.well-known/" + document);

    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(new ObjectMapper().readTree(reply.body()).path(member).asText())
        .isEqualTo(nginx.url(path));
  }

  @Test
  void theRuleLeavesOtherApplicationsAlone() throws Exception {
    HttpResponse<String> reply = nginx.get("/.well-known/oauth-authorization-server/apple");

    assertThat(reply.statusCode()).isEqualTo(404);
    assertThat(reply.body()).contains("nginx");
  }

  @Test
  void withNoIssuerEveryErrorSaysWhatToSet(@TempDir Path other) throws Exception {
    // TestApplication always sets an issuer.
    WebAppContext example = new WebAppContext("src/main/webapp", "/app");
    example.setParentLoaderPriority(true);
    example.setInitParameter("oauth.dataDir", other.resolve("data").toString());
    Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    jetty.setHandler(example);
    try (Nginx proxy = new Nginx(other)) {
      jetty.start();
      proxy.start(Nginx.documented(), jetty.getURI().getPort());

      for (String path :
          List.of("/app/mcp", "/app/authorize", "/.well-known/oauth-authorization-server/app")) {
        assertThat(proxy.get(path).body()).as(path).contains("must set oauth.issuer");
      }
      browser.open(proxy.url("/app/"));
      browser.button("Connect").click();
      assertThat(browser.find("#steps .failed").getText()).contains("must set oauth.issuer");
    } finally {
      jetty.stop();
    }
  }

  private static TestApplication exampleBehind(Nginx proxy) {
    return TestApplication.ofWebapp("src/main/webapp")
        .withContextPath("/app")
        .withSetting("oauth.issuer", proxy.url("/app"))
        .start();
  }
}
