package dev.bearerbound.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IssuerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "//auth.example",
        "https:///app",
        "https://auth.example:65536",
        "https://ada@auth.example",
        "https://auth.example?a",
        "https://auth.example#a",
        "https://auth.example/app;a",
        "http://auth.example",
        "ftp://localhost"
      })
  void anIssuerIsAPlainHttpsOrLoopbackUrl(String text) {
    assertThatThrownBy(() -> Issuer.parse(text)).isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTPS://Auth.Example:443/other,true",
    "https://auth.example:80,false",
    "https://auth.example:8443,false",
    "http://auth.example,false",
    "https://ada@auth.example,false",
    "//auth.example,false",
    "https:///app,false"
  })
  void anOriginIsItsSchemeHostAndPort(String url, boolean same) {
    assertThat(Issuer.parse("https://auth.example/app").sameOrigin(URI.create(url)))
        .isEqualTo(same);
  }

  @Test
  void port443IsNotTheUsualPortOfHttp() {
    assertThat(Issuer.parse("http://localhost").sameOrigin(URI.create("http://localhost:443")))
        .isFalse();
  }
}
