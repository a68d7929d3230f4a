package dev.bearerbound.example.containers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.testing.TestConnection;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The library installed from code, with no web.xml, in front of a Spring MVC controller. */
class SpringBootIT {
  @TempDir static Path base;
  private static Site site;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    Path lib = Files.createDirectory(base.resolve("lib"));
    Wars.copyLibraryTo(lib);
    List<Path> libraries = new ArrayList<>(Wars.list(lib));
    libraries.addAll(Wars.list(Container.DOWNLOADS.resolve("spring-boot")));
    libraries.add(Wars.TEST_CLASSES);
    int port = Site.freePort();
    site =
        new Site(
            "Spring Boot",
            base,
            port,
            List.of(
                "-cp",
                Container.compile("SpringBootMain.java", libraries, base),
                "SpringBootMain",
                "--server.address=127.0.0.1",
                "--server.port=" + port));
    site.awaitStart();
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/api/who", "/api/later"})
  void aControllerHasThePrincipalAndTheSession(String path) {
    assertThat(connect().refresh().get(path).body()).isEqualTo("ada with k");
  }

  @Test
  void onlyTheProtectedPathsNeedAToken() {
    RawRequest.Reply refused = site.request("GET", "/api/who").send();

    assertThat(refused.status()).isEqualTo(401);
    assertThat(refused.header("WWW-Authenticate")).contains("scope=\"read\"", "resource_metadata");
    assertThat(site.request("GET", "/open").send().status()).isEqualTo(200);
  }

  /** Spring reads the path again, in its own way, to find the controller. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api;x/who",
        "/;x/api/who",
        "//api/who",
        "/%61pi/who",
        "/open/../api/who",
        "/open/..;/api/who",
        "/api/./who"
      })
  void noSpellingOfAPathReachesTheController(String path) {
    assertThat(site.request("GET", path).send().status()).isBetween(400, 404);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/api/ended", "/api/ended-later"})
  void aSessionThatHasEndedBecomesAChallenge(String path) {
    HttpResponse<String> reply = connect().get(path);

    assertThat(reply.statusCode()).isEqualTo(401);
    assertThat(reply.headers().firstValue("WWW-Authenticate").orElseThrow())
        .contains("invalid_token");
  }

  private static TestConnection connect() {
    return site.client("").connect(Map.of("key", "k"));
  }
}
