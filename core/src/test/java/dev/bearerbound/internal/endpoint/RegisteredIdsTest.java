package dev.bearerbound.internal.endpoint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.rig.App;
import org.junit.jupiter.api.Test;

/** A registered client's id is its whole record, so only the MAC in it stands for the store. */
class RegisteredIdsTest extends ProtocolCase {
  private static final String PREFIX = "bbi1_";

  @Test
  void anIdWithAnyByteChangedIsNoClient() {
    App app = rig.register();
    byte[] id = Base64Url.decodeAfter(PREFIX, app.id()).orElseThrow();

    for (int i = 0; i < id.length; i++) {
      byte[] changed = id.clone();
      changed[i] ^= 1;
      assertThat(authorize(app, "client_id", PREFIX + Base64Url.encode(changed)).outcome())
          .as("byte %s", i)
          .isEqualTo("400 invalid_client");
    }
    assertStarts(authorize(app));
  }

  @Test
  void anIdIsNoClientOfAnotherIssuerWithTheSameKeys() {
    App app = rig.register();
    rig.set("oauth.issuer", "https://other.example");

    assertThat(authorize(app).outcome()).isEqualTo("400 invalid_client");
  }
}
