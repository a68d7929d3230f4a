package dev.bearerbound.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JacksonCodecTest {
  record Role(boolean admin) {}

  record Odd(
      @JsonFormat(shape = JsonFormat.Shape.STRING) long id,
      double ratio,
      char letter,
      String note) {}

  private final JacksonCodec codec = new JacksonCodec();

  @ParameterizedTest
  @ValueSource(strings = {"0", "1", "7", "0.5", "\"\"", "\" \"", "\"yes\""})
  void onlyTrueOrFalseIsABoolean(String json) {
    assertRefused(json, Boolean.class);
    assertRefused(json, boolean.class);
    assertRefused("{\"admin\":" + json + "}", Role.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"\"", "\" \"", "true"})
  void whatIsNoNumberIsNotReadAsOne(String json) {
    for (Class<?> type :
        List.of(int.class, Integer.class, long.class, double.class, BigDecimal.class)) {
      assertRefused(json, type);
    }
  }

  @Test
  void whatIsWrittenAsTextComesBack() throws IOException {
    Odd odd = new Odd(Long.MAX_VALUE, Double.NaN, ' ', "");

    assertThat(codec.decode(codec.encode(odd, Odd.class), Odd.class)).isEqualTo(odd);
  }

  private void assertRefused(String json, Class<?> type) {
    assertThatThrownBy(() -> codec.decode(json, type), "%s as %s", json, type)
        .isInstanceOf(IOException.class);
  }
}
