package dev.bearerbound.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RedirectUriTest {
  @Test
  void thePortIsFreeOnlyOnLoopback() {
    assertThat(comparable("http://127.0.0.1:7001/cb")).isEqualTo(comparable("http://127.0.0.1/cb"));
    assertThat(comparable("https://app.example:8443/cb"))
        .isNotEqualTo(comparable("https://app.example/cb"));
  }

  private static String comparable(String text) {
    return RedirectUri.parse(text).comparable();
  }
}
