package dev.bearerbound.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Browser;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.server.IssuedToken;
import dev.bearerbound.server.TokenRequest;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A running server, and a terminal beside it. */
abstract class WithServer {
  @TempDir Path folder;
  Rig rig;
  Terminal terminal;

  @BeforeEach
  void startServer() {
    rig = new Rig(folder.resolve("data"));
    rig.server();
    terminal = new Terminal(rig);
  }

  @AfterEach
  void stopServer() {
    rig.close();
  }

  int status(String token) {
    return rig.call("/api/data", token).status();
  }

  IssuedToken issue(String client, String subject) {
    return rig.api()
        .issue(
            TokenRequest.named("Test")
                .withClientId(client)
                .withGrant(grant -> grant.withSubject(subject)));
  }

  void completeForm(String link) {
    Browser browser = rig.browser();
    assertThat(browser.post(browser.start(link), App::usualForm).status()).isEqualTo(200);
  }
}
