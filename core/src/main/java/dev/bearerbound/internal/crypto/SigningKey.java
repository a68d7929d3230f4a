package dev.bearerbound.internal.crypto;

import com.auth0.jwt.algorithms.Algorithm;
import dev.bearerbound.config.OAuthConfig.JwtAlgorithm;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.internal.text.MalformedException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The key that signs access tokens. It never prints. */
public final class SigningKey {
  private static final int P256_COORDINATE_LENGTH = 32;

  private final JwtAlgorithm algorithm;
  private final Algorithm signer;
  private final byte[] privatePart;
  private final @Nullable PublicKey publicKey;

  private SigningKey(
      JwtAlgorithm algorithm, Algorithm signer, byte[] privatePart, @Nullable PublicKey publicKey) {
    this.algorithm = algorithm;
    this.signer = signer;
    this.privatePart = privatePart;
    this.publicKey = publicKey;
  }

  static SigningKey generate(JwtAlgorithm algorithm) {
    if (algorithm == JwtAlgorithm.HS256) {
      return hmac(Secret.random());
    }
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(family(algorithm));
      generator.initialize(
          algorithm == JwtAlgorithm.RS256
              ? new RSAKeyGenParameterSpec(2048, RSAKeyGenParameterSpec.F4)
              : new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      return pair(algorithm, pair.getPublic(), pair.getPrivate());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(algorithm + " is not available", e);
    }
  }

  static SigningKey fromJson(JsonObject json) {
    try {
      JwtAlgorithm algorithm = JwtAlgorithm.valueOf(json.text("algorithm"));
      if (algorithm == JwtAlgorithm.HS256) {
        return hmac(Secret.of(json.bytes("private")));
      }
      KeyFactory factory = KeyFactory.getInstance(family(algorithm));
      return pair(
          algorithm,
          factory.generatePublic(new X509EncodedKeySpec(json.bytes("public"))),
          factory.generatePrivate(new PKCS8EncodedKeySpec(json.bytes("private"))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new MalformedException("a signing key cannot be read");
    }
  }

  JsonObject toJson() {
    JsonObject json =
        new JsonObject().put("algorithm", algorithm.name()).put("private", privatePart);
    return publicKey == null ? json : json.put("public", publicKey.getEncoded());
  }

  public JwtAlgorithm algorithm() {
    return algorithm;
  }

  /** Signs and verifies with this key and its one algorithm. Thread-safe. */
  public Algorithm signer() {
    return signer;
  }

  /** The public half as a JWK (RFC 7518 section 6). An HMAC key has none. */
  Optional<JsonObject> publicJwk(String id) {
    JsonObject jwk = new JsonObject().put("kid", id).put("use", "sig").put("alg", algorithm.name());
    if (publicKey instanceof RSAPublicKey rsa) {
      return Optional.of(
          jwk.put("kty", "RSA")
              .put("n", unsigned(rsa.getModulus(), 0))
              .put("e", unsigned(rsa.getPublicExponent(), 0)));
    }
    if (publicKey instanceof ECPublicKey ec) {
      return Optional.of(
          jwk.put("kty", "EC")
              .put("crv", "P-256")
              .put("x", unsigned(ec.getW().getAffineX(), P256_COORDINATE_LENGTH))
              .put("y", unsigned(ec.getW().getAffineY(), P256_COORDINATE_LENGTH)));
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return "SigningKey[" + algorithm + "]";
  }

  private static SigningKey hmac(Secret secret) {
    return new SigningKey(
        JwtAlgorithm.HS256, Algorithm.HMAC256(secret.reveal()), secret.reveal(), null);
  }

  private static SigningKey pair(JwtAlgorithm algorithm, PublicKey shown, PrivateKey hidden) {
    Algorithm signer =
        algorithm == JwtAlgorithm.RS256
            ? Algorithm.RSA256((RSAPublicKey) shown, (RSAPrivateKey) hidden)
            : Algorithm.ECDSA256((ECPublicKey) shown, (ECPrivateKey) hidden);
    return new SigningKey(algorithm, signer, hidden.getEncoded(), shown);
  }

  private static String family(JwtAlgorithm algorithm) {
    return algorithm == JwtAlgorithm.RS256 ? "RSA" : "EC";
  }

  private static byte[] unsigned(BigInteger number, int leastLength) {
    byte[] signed = number.toByteArray();
    byte[] bytes = new byte[Math.max(leastLength, (number.bitLength() + 7) / 8)];
    int length = Math.min(signed.length, bytes.length);
    System.arraycopy(signed, signed.length - length, bytes, bytes.length - length, length);
    return bytes;
  }
}
