package dev.bearerbound.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WholeFlowTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"RS256", "ES256", "HS256"})
  void tokensSessionsAndClientIdsWorkAfterARestart(String algorithm) {
    try (Rig rig = new Rig(folder).set("oauth.jwt.algorithm", algorithm)) {
      App app = rig.register();
      Got tokens = app.connect();

      rig.restart();

      assertThat(rig.session(tokens.text("access_token")).getAttribute("apiKey"))
          .isEqualTo(App.API_KEY);
      String refreshed = app.refresh(tokens.text("refresh_token")).text("access_token");
      assertThat(rig.session(refreshed).getAttribute("apiKey")).isEqualTo(App.API_KEY);
      assertThat(rig.call("/api/data", app.connect().text("access_token")).status()).isEqualTo(200);
    }
  }
}
