package dev.bearerbound.internal.settings;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.config.ConfiguredClient;
import java.net.URI;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ClientRulesTest {
  private static final ConfiguredClient CLIENT =
      ConfiguredClient.of("web").withRedirectUris("https://example.com/cb");

  static Stream<ConfiguredClient> sound() {
    return Stream.of(
        CLIENT,
        CLIENT.withRedirectUris(uris(32)),
        ConfiguredClient.of("https://example.com/client.json").withRedirectUris("app://done"),
        ConfiguredClient.of("job").withGrantTypes("client_credentials").withSecret("s"),
        ConfiguredClient.of("job")
            .withGrantTypes("client_credentials")
            .withJwksUri(URI.create("https://example.com/jwks")),
        ConfiguredClient.of("introspector").withGrantTypes().withSecret("s"));
  }

  static Stream<Arguments> unsound() {
    return Stream.of(
        arguments(ConfiguredClient.of(""), "clientId must be"),
        arguments(ConfiguredClient.of("a\nb"), "clientId must be"),
        arguments(ConfiguredClient.of("a "), "clientId must be"),
        arguments(CLIENT.withName(" "), "name must not be empty"),
        arguments(CLIENT.withSecret(" "), "secret must not be empty"),
        arguments(CLIENT.withSecret("hunter2\n"), "secret must have no line break"),
        arguments(CLIENT.withRedirectUris(), "needs a redirect URI"),
        arguments(CLIENT.withRedirectUris(uris(33)), "at most 32"),
        arguments(CLIENT.withRedirectUris("https://example.com/#x"), "no fragment"),
        arguments(CLIENT.withGrantTypes("password"), "grantTypes has the item \"password\""),
        arguments(CLIENT.withGrantTypes("client_credentials"), "confidential"),
        arguments(
            CLIENT.withJwksUri(URI.create("http://example.com/jwks")),
            "jwksUri must be an HTTPS URL"),
        arguments(CLIENT.withScopes("a,b"), "scopes has the item \"a,b\""),
        arguments(CLIENT.withScopes("a b"), "scopes has the item"));
  }

  @ParameterizedTest
  @MethodSource("sound")
  void aSoundClientPasses(ConfiguredClient client) {
    assertThatNoException().isThrownBy(() -> ClientRules.check(client));
  }

  @ParameterizedTest
  @MethodSource("unsound")
  void anUnsoundClientIsRefusedWithTheRule(ConfiguredClient client, String rule) {
    assertThatThrownBy(() -> ClientRules.check(client))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining(rule)
        .hasMessageNotContaining("hunter2");
  }

  private static String[] uris(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "https://example.com/" + i)
        .toArray(String[]::new);
  }
}
