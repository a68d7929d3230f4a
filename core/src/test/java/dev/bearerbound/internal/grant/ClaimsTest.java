package dev.bearerbound.internal.grant;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.auth0.jwt.JWT;
import com.auth0.jwt.interfaces.DecodedJWT;
import dev.bearerbound.BearerSession;
import dev.bearerbound.BearerToken;
import dev.bearerbound.GrantBuilder;
import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Browser;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClaimsTest extends WithServer {
  record Seat(int row) {}

  @Test
  void anAccessTokenFollowsRfc9068AndItsSubjectDefaultsToTheGrant() {
    String token = token(grant -> {});
    DecodedJWT jwt = JWT.decode(token);

    assertThat(jwt.getType()).isEqualTo("at+jwt");
    assertThat(jwt.getIssuer()).isEqualTo(Rig.ISSUER);
    assertThat(jwt.getSubject()).isEqualTo(verified(token).grantId());
    assertThat(jwt.getAudience()).containsExactly(Rig.ISSUER + "/api", Rig.ISSUER + "/mcp");
    assertThat(jwt.getIssuedAtAsInstant()).isEqualTo(rig.clock.instant());
    assertThat(jwt.getExpiresAtAsInstant()).isEqualTo(rig.clock.instant().plusSeconds(3600));
    assertThat(jwt.getClaim("client_id").asString())
        .isEqualTo(app.id())
        .isEqualTo(verified(token).clientId());
    assertThat(jwt.getClaim("scope").asString()).isEqualTo("read write");
  }

  @Test
  void claimsKeepTheirTypes() {
    String token =
        token(
            grant ->
                grant
                    .withClaim("text", "42")
                    .withClaim("empty", "")
                    .withClaim("number", 42)
                    .withClaim("flag", true)
                    .withClaim("seat", new Seat(7))
                    .withRoles("a", "b"));
    rig.restart();
    BearerToken read = verified(token);

    assertThat(JWT.decode(token).getClaim("number").asInt()).isEqualTo(42);
    assertThat(JWT.decode(token).getClaim("roles").asList(String.class)).containsExactly("a", "b");
    assertThat(read.claim("text", Object.class)).contains("42");
    assertThat(read.claim("number", Object.class)).contains(42);
    assertThat(read.claim("flag", boolean.class)).contains(true);
    assertThat(read.claim("seat", Seat.class)).contains(new Seat(7));
    assertThat(read.claim("seat")).contains("{\"row\":7}");
    assertThat(read.claim("empty")).contains("");
    assertThat(read.claim("absent")).isEmpty();
    assertThatThrownBy(() -> read.claim("seat", Integer.class))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("seat");
  }

  @Test
  void anEncryptedClaimIsHiddenFromTheClientAndReplacesAPlainOne() {
    String token =
        token(
            grant ->
                grant
                    .withClaim("pin", API_KEY)
                    .withEncryptedClaim("pin", API_KEY)
                    .withEncryptedClaim("empty", "")
                    .withEncryptedClaim("plan", "x")
                    .withClaim("plan", "pro"));
    rig.restart();

    assertThat(
            new String(
                Base64Url.decode(JWT.decode(token).getClaim("pin").asString()).orElseThrow(),
                ISO_8859_1))
        .doesNotContain(API_KEY);
    assertThat(verified(token).decryptClaim("pin")).contains(API_KEY);
    assertThat(verified(token).decryptClaim("empty")).contains("");
    assertThat(verified(token).claim("pin")).isEmpty();
    assertThat(verified(token).decryptClaim("plan")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "iss",
        "sub",
        "aud",
        "exp",
        "nbf",
        "iat",
        "jti",
        "client_id",
        "scope",
        "roles",
        "cnf",
        "azp",
        "active",
        "token_type",
        "bb_grant",
        " "
      })
  void aReservedNameIsRefused(String name) {
    assertThatThrownBy(() -> token(grant -> grant.withClaim(name, 1)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> token(grant -> grant.withEncryptedClaim(name, "1")))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aSubjectOrRoleThatCouldPassForAnotherIsRefused() {
    for (String text : Arrays.asList(null, " ", "ada" + (char) 0xD83D)) {
      assertThatThrownBy(() -> token(grant -> grant.withSubject(text)))
          .isInstanceOf(IllegalArgumentException.class);
      assertThatThrownBy(() -> token(grant -> grant.withRoles(text)))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void aClaimThatNoTokenCanCarryIsRefusedByName() {
    for (Object value : List.of("cut " + (char) 0xD83D, List.of(BigInteger.TEN.pow(1100)))) {
      assertThatThrownBy(() -> token(grant -> grant.withClaim("odd", value)))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("odd");
    }
  }

  @Test
  void theFormCanOnlyNarrowScopes() {
    String asked =
        access(
            app.connect(
                form("k", grant -> grant.withScopes("read", "write", "admin")), "scope", "read"));
    Got none = app.connect(form("k", grant -> grant.withScopes()));

    assertThat(verified(asked).scopes()).containsExactly("read");
    assertThat(verified(access(app.refresh(refresh(none)))).scopes()).isEmpty();
  }

  @Test
  void aTokenPastSixKibibytesIsRefusedAtCompleteAndTheFlowGoesOn() {
    rig.set("oauth.jwt.algorithm", "RS256");
    int room = (6144 - token(grant -> grant.withClaim("big", "")).length()) * 3 / 4;
    Browser browser = rig.browser();
    String page = browser.start(app.authorizeUrl());

    assertThatThrownBy(
            () ->
                browser.post(
                    page, form("k", grant -> grant.withClaim("big", "x".repeat(room + 3)))))
        .hasMessageContaining("6 KiB");

    String code =
        browser
            .post(page, form("k", grant -> grant.withClaim("big", "x".repeat(room - 8))))
            .returned("code");
    assertThat(app.redeem(code, "resource", Rig.ISSUER + "/api/" + "x".repeat(200)).outcome())
        .isEqualTo("400 invalid_target");
    String token = access(app.redeem(code));
    assertThat(token).hasSizeBetween(6120, 6144);
    assertThat(outcome(token)).isEqualTo("200");
  }

  @Test
  void claimsProvidersRunInOrderAfterTheForm() {
    rig.configure(
        config ->
            config
                .claimsProvider(
                    (grant, builder) ->
                        builder
                            .withClaim(
                                "first", grant.subject().orElseThrow() + " " + grant.provider())
                            .withRoles("user"))
                .claimsProvider(
                    (grant, builder) ->
                        builder.withClaim(
                            "second",
                            grant.claim("first").orElseThrow()
                                + " "
                                + grant.roles()
                                + grant.scopes())));

    assertThat(verified(access(app.connect())).claim("second"))
        .contains("ada default [user][read, write]");
  }

  @ParameterizedTest
  @MethodSource("failures")
  void aClaimsProviderThatThrowsLetsNobodyIn(Throwable failure) {
    rig.configure(config -> config.claimsProvider((grant, builder) -> throwUndeclared(failure)));

    Got got = follow(app.authorizeUrl(), App::usualForm);

    assertThat(got.status()).isEqualTo(503);
    assertThat(got.toString()).doesNotContain("inner detail");
    assertThat(log.text()).contains("inner detail");
  }

  @Test
  void aValidatorDecidesEveryRequestOfItsOwnProvider() {
    rig.configure(
        config ->
            config.tokenValidator(
                "default", (token, session) -> session.getAttribute("apiKey").equals(API_KEY)));
    String token = access(app.connect());
    String calendar = access(app.connect(form("other", "ada"), "resource", "calendar"));
    BearerSession session = rig.session(token);

    assertThat(rig.call("/calendar/events", calendar).outcome()).isEqualTo("200");
    session.setAttribute("apiKey", "other");
    assertThat(outcome(token)).isEqualTo("401 invalid_token");
    session.removeAttribute("apiKey"); // Now it throws.
    assertThat(outcome(token)).isEqualTo("503 temporarily_unavailable");
  }

  @Test
  void aGrantThatEndsInsideItsValidatorIsABadTokenAndNoFailure() {
    rig.configure(
        config ->
            config.tokenValidator(
                "default",
                (token, session) -> {
                  session.invalidate();
                  return session.getAttributeNames().isEmpty();
                }));

    assertThat(outcome(access(app.connect()))).isEqualTo("401 invalid_token");
  }

  static Stream<Throwable> failures() {
    return Stream.of(
        new IllegalStateException("inner detail"),
        new IOException("inner detail"),
        new NoClassDefFoundError("inner detail"),
        new AssertionError("inner detail"),
        new InvalidTokenException("inner detail"));
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwUndeclared(Throwable failure) throws T {
    throw (T) failure;
  }

  private String token(Consumer<GrantBuilder> grant) {
    return access(app.connect(form("k", grant)));
  }
}
