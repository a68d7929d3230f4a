package dev.bearerbound.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bearerbound.rig.Sent;
import org.junit.jupiter.api.Test;

class BodiesTest {
  @Test
  void aContentLengthThatIsNoNumberLeavesTheLimitToTheBodyItself() {
    Sent request = new Sent("POST", "/").with("Content-Length", "many");

    assertThat(Bodies.bytes(request.withBody(new byte[3]))).hasSize(3);
    assertThatThrownBy(() -> Bodies.bytes(request.withBody(new byte[65_537])))
        .hasMessageContaining("64 KiB");
  }
}
