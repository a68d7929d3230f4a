package dev.bearerbound.internal.endpoint;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Sent;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsTest extends ProtocolCase {
  private static String padded(String start, int length) {
    return start + "x".repeat(length - start.length());
  }

  private int from(String address) {
    Sent request = Sent.get("/authorize");
    request.remoteAddress = address;
    return rig.send(request).status();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/token", "/revoke", "/introspect", "/register"})
  void aBodyMayHave64KibAsSentAndAsDeclared(String path) {
    configure(confidential("robot"));
    String body =
        path.equals("/register")
            ? "{\"redirect_uris\": [\"" + SITE + "\"]}"
            : "grant_type=client_credentials&token=x&client_id=robot&client_secret=" + SECRET;
    String full = body + " ".repeat(65_536 - body.length());
    assertThat(rig.send(rawForm(path, full).with("Content-Length", "65536")).status())
        .isIn(200, 201);
    for (Sent request :
        List.of(
            rawForm(path, full + " "),
            rawForm(path, body).with("Content-Length", "65537"),
            rawForm(path, body).with("Content-Length", "9".repeat(30)))) {
      Got got = rig.send(request);
      assertThat(got.status()).isEqualTo(413);
      assertThat(got.text("error_description")).contains("64 KiB");
    }
  }

  @Test
  void jsonMayBe32Deep() {
    assertThat(registerWith("'a':" + "[".repeat(31) + "]".repeat(31)).outcome()).isEqualTo("201");
    assertThat(registerWith("'a':" + "[".repeat(32) + "]".repeat(32)).text("error_description"))
        .contains("limit of 32");
  }

  @Test
  void aRedirectUriMayHave2048CharactersAndAState4096() {
    App app = registered(padded(App.CALLBACK, 2048));
    assertThat(finish(app.authorizeUrl("state", "s".repeat(4096))).returned("state")).hasSize(4096);
    assertThat(authorize(app, "state", "s".repeat(4097)).returned("error_description"))
        .contains("4096");
    assertThat(
            register("'redirect_uris': ['" + padded(SITE, 2049) + "']").text("error_description"))
        .contains("2048");
  }

  @Test
  void aStateThatWouldNotFitInTheRedirectIsRefusedBeforeThePersonTypesAnything() {
    App app = rig.register();
    assertStarts(authorize(app, "state", "/".repeat(2300)));
    assertThat(authorize(app, "state", "/".repeat(2320)).returned("error_description"))
        .contains("7000");
  }

  @Test
  void aClientMayHave32RedirectUris() {
    String uris = IntStream.range(0, 32).mapToObj(i -> "'" + SITE + i + "'").collect(joining(","));
    String id = register("'redirect_uris': [" + uris + "]").text("client_id");
    assertStarts(authorize(new App(rig, id, null, SITE + 31)));
    assertThat(
            register("'redirect_uris': [" + uris + ", '" + SITE + "']").text("error_description"))
        .contains("32");
  }

  @Test
  void resourcesMayHave1024Characters() {
    App app = rig.register();
    assertStarts(authorize(app, "resource", padded(ISSUER + "/api/", 1024)));
    assertThat(
            authorize(app, "resource", padded(ISSUER + "/api/", 1025))
                .returned("error_description"))
        .contains("1024");
  }

  @Test
  void anAddressGets6000BrowserRequestsAMinute() {
    assertThat(IntStream.range(0, 6000).map(i -> from("192.0.2.1"))).containsOnly(400);
    rig.clock.advance(Duration.ofMillis(59_999));
    Got got = rig.send(Sent.get("/authorize"));
    assertThat(got.status()).isEqualTo(429);
    assertThat(got.header("Retry-After")).isEqualTo("60");
    assertThat(problem(got).description()).contains("6000");
    rig.clock.advance(Duration.ofMillis(1));
    assertThat(from("192.0.2.1")).isEqualTo(400);
  }

  @Test
  void formsCountTowardsTheRateLimitButRegistrationAndTokensDoNot() {
    App app = rig.set("oauth.rateLimit", "2").register();
    String token = app.connect().text("refresh_token");
    assertThat(authorize(app).status()).isEqualTo(429);
    assertThat(app.refresh(token).outcome()).isEqualTo("200");
    assertThat(registerWith("'client_name': 'One'").outcome()).isEqualTo("201");
    rig.set("oauth.rateLimit", "0");
    assertStarts(authorize(app));
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.1,192.0.2.2,400",
    "192.0.2.1:1000,192.0.2.1:1001,429",
    "2001:db8:0:1::1,2001:DB8:0:1:ffff:0:0:2,429",
    "2001:db8:0:1::1,2001:db8:0:2::1,400",
    "[2001:db8::1],2001:db8::2%eth0,429",
    "[2001:db8::1]:1000,[2001:db8::2]:1001,429",
    "::ffff:192.0.2.1,::ffff:192.0.2.2,400",
    "1:::1,2:::2,429"
  })
  void oneSubscriberIsAnIpv4AddressOrAnIpv6Slash64(String first, String second, int status) {
    rig.set("oauth.rateLimit", "1");
    assertThat(from(first)).isEqualTo(400);
    assertThat(from(second)).isEqualTo(status);
  }

  @Test
  void theRateLimiterRemembersAtMost20000Addresses() {
    rig.set("oauth.rateLimit", "1");
    List<String> addresses =
        IntStream.range(0, 22_000).mapToObj(i -> "10.0." + i / 256 + "." + i % 256).toList();
    addresses.forEach(this::from);
    assertThat(addresses.stream().filter(address -> from(address) == 429).count())
        .isBetween(1L, 20_000L);
  }
}
