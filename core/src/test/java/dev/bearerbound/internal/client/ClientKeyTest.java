package dev.bearerbound.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.internal.text.JsonObject;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientKeyTest {
  @ParameterizedTest
  @CsvSource({"2047,17,0", "2048,17,1", "8192,17,1", "8193,17,0", "2048,64,1", "2048,65,0"})
  void anRsaKeyThatIsWeakOrCostlyIsLeftOut(int modulusBits, int exponentBits, int kept) {
    JsonObject key =
        new JsonObject()
            .put("kty", "RSA")
            .put("n", oddNumber(modulusBits))
            .put("e", oddNumber(exponentBits));

    assertThat(ClientKey.parseSet(new JsonObject().putObjects("keys", List.of(key)).toText()))
        .hasSize(kept);
  }

  private static byte[] oddNumber(int bits) {
    return BigInteger.ONE.setBit(bits - 1).toByteArray();
  }
}
