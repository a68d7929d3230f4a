package dev.bearerbound.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedirectUriTest {
  @Test
  void thePortIsFreeOnlyOnLoopback() {
    assertThat(comparable("http://127.0.0.1:7001/cb")).isEqualTo(comparable("http://127.0.0.1/cb"));
    assertThat(comparable("https://app.example:8443/cb"))
        .isNotEqualTo(comparable("https://app.example/cb"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "iss=https://evil.example",
        "a=b&code=1",
        "a;state",
        "%69ss=a",
        "ISS=a",
        "+iss=a",
        "iss%5B%5D=a",
        "error_uri=a"
      })
  void aUriCannotBringAResultOfItsOwn(String query) {
    assertThatThrownBy(() -> RedirectUri.parse("https://app.example/cb?" + query))
        .hasMessageContaining("in its query");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "issuer=a", "a=iss", "zip_code=1", "next=%2Fa%3Fb%26state%3D1"})
  void anyOtherQueryStays(String query) {
    assertThat(RedirectUri.parse("myapp://cb?" + query)).hasToString("myapp://cb?" + query);
  }

  @ParameterizedTest
  @ValueSource(strings = {"myapp:cb", "https:app.example/cb", "urn:ietf:wg:oauth:2.0:oob"})
  void aUriWithNoSlashAfterItsSchemeIsToldSo(String text) {
    assertThatThrownBy(() -> RedirectUri.parse(text)).hasMessageContaining("a slash after");
  }

  private static String comparable(String text) {
    return RedirectUri.parse(text).comparable();
  }
}
