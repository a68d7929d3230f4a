package dev.bearerbound.internal.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.auth0.jwt.JWT;
import com.auth0.jwt.algorithms.Algorithm;
import dev.bearerbound.internal.crypto.Randomness;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.store.RecordKey;
import dev.bearerbound.store.StoreException;
import java.nio.ByteBuffer;
import java.security.Security;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlteredTokensTest extends WithServer {
  private static final String ALPHABET =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

  @ParameterizedTest
  @ValueSource(strings = {"RS256", "ES256", "HS256"})
  void noChangedCharacterOfAnAccessTokenGivesAccess(String algorithm) {
    rig.set("oauth.jwt.algorithm", algorithm).set("oauth.accessTokenExpiration", "30d");
    String token = access(app.connect());
    assertThat(outcome(token)).isEqualTo("200");

    for (String altered : alterations(token)) {
      waitMinutes(1); // Or the limit on wrong signatures would do the refusing.
      assertThat(outcome(altered)).as(altered).isEqualTo("401 invalid_token");
    }

    assertThat(outcome(token)).isEqualTo("200");
  }

  @Test
  void noChangedCharacterOfARefreshTokenCodeOrLinkGivesAccessOrHarmsTheRealOne() {
    Got tokens = app.connect();
    String code = app.code(App::usualForm);
    String link = link(access(tokens));
    int start = link.indexOf('=') + 1;

    assertThat(alterations(refresh(tokens)))
        .allMatch(text -> app.refresh(text).outcome().equals("400 invalid_grant"));
    assertThat(alterations(code))
        .allMatch(text -> app.redeem(text).outcome().equals("400 invalid_grant"));
    assertThat(alterations(link.substring(start)))
        .allMatch(text -> rig.browser().get(link.substring(0, start) + text).status() == 400);

    assertThat(app.refresh(refresh(tokens)).status()).isEqualTo(200);
    assertThat(app.redeem(code).status()).isEqualTo(200);
    assertThat(rig.browser().get(link).status()).isEqualTo(302);
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "false"})
  void noChangedByteOfAGrantsRecordGivesAccessEvenWithItsChecksumMended(String encrypted) {
    rig.set("oauth.sessions.encrypted", encrypted);
    String token = access(app.connect());
    RecordKey key = store.keys("grant").get(0);
    byte[] data = store.data(key);

    for (int i = 0; i < data.length; i++) {
      byte[] changed = flipped(data, i);
      store.overwrite(key, changed);
      assertThat(outcome(token)).as("byte %s", i).isEqualTo("503 temporarily_unavailable");
      if (i < data.length - 4) {
        CRC32C crc = new CRC32C();
        crc.update(changed, 0, changed.length - 4);
        store.overwrite(
            key, ByteBuffer.wrap(changed).putInt(changed.length - 4, (int) crc.getValue()).array());
        assertThat(outcome(token))
            .as("byte %s", i)
            .isIn("503 temporarily_unavailable", "401 invalid_token");
      }
    }
  }

  @Test
  void noChangedByteOfAFlowLinkOrSharedSessionRecordGivesAccess() {
    rig.set("oauth.authCodeStorage", "store").set("oauth.sessions.keyClaim", "sub");
    String code = app.code(App::usualForm);
    withEachByteChanged("flow", () -> assertThat(app.redeem(code).status()).isEqualTo(400));
    String token = access(app.redeem(code));
    String link = link(token);
    withEachByteChanged("link", () -> assertThat(rig.browser().get(link).status()).isEqualTo(400));
    withEachByteChanged(
        "session",
        () -> assertThat(catchThrowable(() -> apiKey(token))).isInstanceOf(StoreException.class));

    assertThat(apiKey(token)).isEqualTo(API_KEY);
  }

  @Test
  void aRecordCopiedOverAnotherOpensWithNeitherToken() {
    String mine = access(app.connect());
    String theirs = access(app.connect());
    RecordKey myRecord = new RecordKey("grant", verified(mine).grantId());

    store.overwrite(myRecord, store.data(new RecordKey("grant", verified(theirs).grantId())));

    assertThat(outcome(mine)).isEqualTo("401 invalid_token");
  }

  @Test
  void theKeyDecidesTheAlgorithmAndNotTheToken() {
    rig.set("oauth.jwt.algorithm", "RS256");
    String token = access(app.connect());
    byte[] publicKey = keys().ring().publicKeys().objects("keys").get(0).bytes("n");
    String unsigned = resigned(token, "RS256", "none", Algorithm.none());

    assertThat(outcome(unsigned)).isEqualTo("401 invalid_token");
    assertThat(outcome(resigned(token, "RS256", "HS256", Algorithm.HMAC256(publicKey))))
        .isEqualTo("401 invalid_token");
    assertThat(outcome(resigned(token, "RS256", "PS256", signer()))).isEqualTo("401 invalid_token");
    assertThat(outcome(resigned(token, "RS256", "RS256", signer()))).isEqualTo("200");
  }

  @ParameterizedTest
  @CsvSource({
    "at+jwt,JWT",
    "\"typ\",\"other\"",
    "\"kid\",\"other\"",
    "\"exp\",\"other\"",
    "\"iat\",\"other\"",
    "\"aud\",\"other\"",
    "\"jti\",\"other\"",
    "\"iss\",\"other\"",
    "bb_grant,other",
    "auth.example,other.example"
  })
  void aWellSignedTokenWithAWrongTypeOrIssuerOrALackingClaimIsRefused(String from, String to) {
    assertThat(outcome(resigned(access(app.connect()), from, to, signer())))
        .isEqualTo("401 invalid_token");
  }

  @Test
  void theSealedKeyOfOneTokenDoesNotOpenInAnother() {
    String token = access(app.connect());

    assertThat(outcome(resigned(token, JWT.decode(token).getId(), Randomness.text(), signer())))
        .isEqualTo("401 invalid_token");
  }

  @Test
  void aTokenCannotNameMoreScopesThanItsGrantHas() {
    String widened =
        resigned(access(app.connect("scope", "read")), "\"read\"", "\"read write\"", signer());

    assertThat(verified(widened).scopes()).containsExactly("read");
    assertThat(verified(widened).hasScopes("write")).isFalse();
  }

  @Test
  void aWellSignedTokenOfTwiceTheLimitIsNotEvenRead() {
    String padded =
        resigned(
            access(app.connect()),
            "\"iss\"",
            "\"pad\":\"" + "x".repeat(9300) + "\",\"iss\"",
            signer());

    assertThat(outcome(padded)).isEqualTo("401 invalid_token");
  }

  @Test
  void oneKindOfSecretDoesNotPassForAnother() {
    Got tokens = app.connect();
    String sealed = JWT.decode(access(tokens)).getClaim("bb_grant").asString();

    assertThat(outcome(refresh(tokens))).isEqualTo("401 invalid_token");
    assertThat(outcome("x")).isEqualTo("401 invalid_token");
    assertThat(app.refresh(access(tokens)).outcome()).isEqualTo("400 invalid_grant");
    assertThat(app.refresh("bbr1_" + sealed).outcome()).isEqualTo("400 invalid_grant");
    assertThat(app.redeem(refresh(tokens)).outcome()).isEqualTo("400 invalid_grant");
  }

  @Test
  void alteredCopiesDoNotKeepATokenFromBeingRevoked() {
    Got tokens = app.connect();
    String token = access(tokens);
    String altered = token.substring(0, token.lastIndexOf('.') + 1) + "A".repeat(43);
    for (int i = 0; i < 10; i++) {
      assertThat(app.revoke(altered).outcome()).isEqualTo("200");
    }
    assertThat(app.refresh(refresh(tokens)).outcome()).isEqualTo("200");

    assertThat(app.revoke(token).outcome()).isEqualTo("200");

    assertThat(app.refresh(refresh(tokens)).outcome()).isEqualTo("400 invalid_grant");
  }

  @Test
  void badTokensBuyOnlyAFewSignatureChecksAMinute() {
    rig.set("oauth.jwt.algorithm", "ES256");
    String token = access(app.connect());
    String unused = access(app.connect());
    String foreignSignature =
        token.substring(0, token.lastIndexOf('.')) + unused.substring(unused.lastIndexOf('.'));
    String madeUp = resigned(token, JWT.decode(token).getId(), Randomness.text(), signer());
    SignatureCounter counter = new SignatureCounter();
    Security.insertProviderAt(counter, 1);
    try {
      assertThat(counter.during(() -> outcome(token))).isEqualTo(1);
      assertThat(counter.during(() -> outcome(madeUp))).isZero();
      assertThat(counter.during(() -> outcome(foreignSignature))).isEqualTo(8);
      assertThat(outcome(token)).isEqualTo("200");
      assertThat(outcome(unused)).isEqualTo("200");
      waitMinutes(1);
      assertThat(counter.during(() -> outcome(foreignSignature))).isEqualTo(8);
      app.revoke(token);
      assertThat(counter.during(() -> app.revoke(foreignSignature))).isZero();
    } finally {
      Security.removeProvider(counter.getName());
    }
  }

  /** Offers nothing, and counts how often ECDSA is asked for. */
  private static final class SignatureCounter extends java.security.Provider {
    private int count;

    SignatureCounter() {
      super("counter", "1", "counts signatures");
    }

    @Override
    public synchronized Service getService(String type, String algorithm) {
      count += algorithm.equals("SHA256withECDSA") ? 1 : 0;
      return null;
    }

    synchronized int during(Runnable request) {
      count = 0;
      for (int i = 0; i < 200; i++) {
        request.run();
      }
      return count;
    }
  }

  private void withEachByteChanged(String kind, Runnable check) {
    RecordKey key = store.keys(kind).get(0);
    byte[] data = store.data(key);
    for (int i = 0; i < data.length; i++) {
      store.overwrite(key, flipped(data, i));
      check.run();
    }
    store.overwrite(key, data);
  }

  private static byte[] flipped(byte[] data, int index) {
    byte[] changed = data.clone();
    changed[index] ^= 1;
    return changed;
  }

  /** Each character with its lowest bit changed, which a lax decoder misses in the last one. */
  private static List<String> alterations(String text) {
    List<String> all =
        new ArrayList<>(
            List.of(
                text + "A",
                text + "=",
                text + "==",
                text + "AAAA",
                text.substring(1),
                text.substring(0, text.length() - 1),
                text.substring(0, 9)));
    for (int i = 0; i < text.length(); i++) {
      all.add(
          text.substring(0, i)
              + ALPHABET.charAt(Math.max(0, ALPHABET.indexOf(text.charAt(i))) ^ 1)
              + text.substring(i + 1));
    }
    return all;
  }

  private Algorithm signer() {
    return keys().ring().current().signing().signer();
  }

  private static String resigned(String token, String from, String to, Algorithm signer) {
    List<String> parts =
        Stream.of(token.split("\\.", -1))
            .limit(2)
            .map(part -> new String(Base64Url.decode(part).orElseThrow(), UTF_8).replace(from, to))
            .map(json -> Base64Url.encode(json.getBytes(UTF_8)))
            .toList();
    return String.join(".", parts)
        + "."
        + Base64Url.encode(signer.sign(parts.get(0).getBytes(UTF_8), parts.get(1).getBytes(UTF_8)));
  }
}
