package dev.bearerbound.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.auth0.jwt.JWT;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.rig.Sent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class KeysCommandTest extends WithServer {
  @Test
  void afterARotationWithNoRestartOldAndNewWorkAndBothKeysArePublished() {
    rig.close();
    rig = new Rig(folder.resolve("signed")).set("oauth.jwt.algorithm", "ES256");
    terminal = new Terminal(rig);
    App app = rig.register();
    Got old = app.connect();

    String added = terminal.ok("keys", "rotate").text("keyId");

    assertThat(status(old.text("access_token"))).isEqualTo(200);
    assertThat(keyOf(app.refresh(old.text("refresh_token")).text("access_token"))).isEqualTo(added);
    assertThat(keyOf(app.connect().text("access_token"))).isEqualTo(added);
    assertThat(rig.send(Sent.get("/.well-known/jwks.json")).json().objects("keys"))
        .map(key -> key.text("kid"))
        .containsExactly(added, keyOf(old.text("access_token")));
    assertThat(terminal.ok("keys", "list").out())
        .isEqualToIgnoringWhitespace(
            """
            {"keys":[{"keyId":"%s","algorithm":"ES256","createdAt":"2030-01-01T00:00:00Z","current":false},
            {"keyId":"%s","algorithm":"ES256","createdAt":"2030-01-01T00:00:00Z","current":true}]}"""
                .formatted(keyOf(old.text("access_token")), added));
  }

  @Test
  void withoutYesRetiringOnlySaysWhatWouldStopWorking() {
    String old = issue("ci", "ada").token();
    terminal.ok("keys", "rotate");
    rig.clock.advance(Duration.ofMinutes(1));
    issue("ci", "bob");

    assertThat(terminal.fails(1, "keys", "retire", keyOf(old)))
        .contains("will stop working", "static tokens", "such a token: 1.", "--yes");

    rig.clock.advance(Duration.ofMinutes(1));
    assertThat(status(old)).isEqualTo(200);
  }

  @Test
  void whenRetiringReturnsTheServerRefusesWhatTheKeyMadeAndNothingElse() {
    App app = rig.register();
    Got old = app.connect();
    terminal.ok("keys", "rotate");
    String later = app.connect().text("access_token");
    String key = keyOf(old.text("access_token"));
    assertThat(status(old.text("access_token"))).isEqualTo(200);

    assertThat(terminal.ok("keys", "retire", key, "--yes").text("retired")).isEqualTo(key);

    assertThat(status(old.text("access_token"))).isEqualTo(401);
    assertThat(app.refresh(old.text("refresh_token")).outcome()).isEqualTo("400 invalid_grant");
    assertThat(status(later)).isEqualTo(200);
  }

  @Test
  void aSharedSessionOutlivesTheKeyThatWrappedIt() {
    rig.set("oauth.sessions.keyClaim", "sub");
    String old = rig.register().connect().text("access_token");
    terminal.ok("keys", "rotate");
    terminal.ok("keys", "retire", keyOf(old), "--yes");
    rig.restart();
    assertThat(rig.session(issue("ci", "ada").token()).getAttribute("apiKey"))
        .isEqualTo(App.API_KEY);
  }

  @Test
  void aKeyIsKeptWhileASharedSessionCannotBeRewrapped() throws IOException {
    String old = issue("ci", "ada").token();
    terminal.ok("keys", "rotate");
    Path session = terminal.record("session", "ab01");
    Files.createDirectories(session.getParent());
    Files.writeString(session, "torn");

    assertThat(terminal.fails(3, "keys", "retire", keyOf(old), "--yes"))
        .contains("ab01", "is kept");
    assertThat(terminal.ok("keys", "list").out()).contains(keyOf(old));
  }

  @Test
  void theCurrentKeyAndAnUnknownOneCannotBeRetired() {
    String current = keyOf(issue("ci", "ada").token());
    assertThat(terminal.fails(1, "keys", "retire", current, "--yes")).contains("rotate first");
    assertThat(terminal.fails(1, "keys", "retire", "nope", "--yes")).contains("no key \"nope\"");
  }

  private static String keyOf(String token) {
    return JWT.decode(token).getKeyId();
  }
}
