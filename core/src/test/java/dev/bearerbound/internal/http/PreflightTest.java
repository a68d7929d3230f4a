package dev.bearerbound.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.Sent;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreflightTest {
  @ParameterizedTest
  @CsvSource({"OPTIONS,true", "GET,false", "POST,false"})
  void onlyAnOptionsRequestIsAPreflight(String method, boolean preflight) {
    Sent request = new Sent(method, "/token").with("Access-Control-Request-Method", "POST");

    assertThat(Cors.isPreflight(request)).isEqualTo(preflight);
  }
}
