package dev.bearerbound.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.bearerbound.BearerSession;
import dev.bearerbound.SessionAttribute;
import dev.bearerbound.SessionException;
import dev.bearerbound.config.SessionCodec;
import dev.bearerbound.internal.server.WithServer;
import java.lang.reflect.Type;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SessionValuesTest extends WithServer {
  private static final SessionAttribute<Integer> VISITS =
      SessionAttribute.of("visits", Integer.class);

  record Account(String name, int level) {}

  record Grown(String name, int level, String added, long count) {}

  record Shrunk(String name) {}

  record Times(
      Instant at, LocalDate day, Duration span, ZonedDateTime zoned, OffsetDateTime offset) {}

  record Open(@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) Object value) {}

  private String token;
  private BearerSession session;

  @BeforeEach
  void connect() {
    token = access(app.connect(visit -> visit.complete(grant -> {})));
    session = rig.session(token);
  }

  @Test
  void attributesAreSetReadAsPlainJsonAndRemoved() {
    session.setAttribute("account", new Account("ada", 3));
    session.setAttribute("removed", 1);
    session.setAttribute("nulled", 1);
    session.removeAttribute("removed");
    session.removeAttribute("never there");
    session.setAttribute("nulled", null);

    BearerSession later = reopened();
    assertThat(later.getAttributeNames()).containsExactly("account");
    assertThat(later.getAttribute("account")).isEqualTo(Map.of("name", "ada", "level", 3));
    assertThat(later.getAttribute("account", Account.class)).isEqualTo(new Account("ada", 3));
    assertThat(later.getAttribute("removed", Account.class)).isNull();
    assertThat(later.get(VISITS)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("oddValues")
  void aValueComesBackAsItWas(Object value) {
    session.setAttribute(" näme\n", value);

    assertThat(reopened().getAttribute(" näme\n")).isEqualTo(value);
  }

  static Stream<Object> oddValues() {
    return Stream.of(
        "",
        " ",
        "\0\"\\😀",
        "half " + (char) 0xD83D,
        false,
        Long.MAX_VALUE,
        1.5,
        List.of(),
        Map.of("", ""));
  }

  @Test
  void genericTypesAndTimesAreKept() {
    SessionAttribute<Map<String, List<Times>>> times =
        SessionAttribute.of("times", new SessionAttribute.TypeOf<Map<String, List<Times>>>() {});
    ZonedDateTime zoned = ZonedDateTime.parse("2030-06-01T12:00:00.123456789+02:00[Europe/Paris]");
    Map<String, List<Times>> value =
        Map.of(
            "k",
            List.of(
                new Times(
                    zoned.toInstant(),
                    zoned.toLocalDate(),
                    Duration.ofNanos(1),
                    zoned,
                    zoned.toOffsetDateTime())));

    session.set(times, value);

    assertThat(reopened().get(times)).contains(value);
  }

  @Test
  void itHoldsOneMebibyteAndNotAByteMore() {
    String fits = "é" + "x".repeat((1 << 20) - "big".length() - 4);

    session.setAttribute("big", fits);

    assertThatThrownBy(() -> session.setAttribute("big", fits + "x"))
        .isInstanceOf(SessionException.class)
        .hasMessageContainingAll("big", "1 MiB");
    assertThatThrownBy(() -> session.set(VISITS, 1)).isInstanceOf(SessionException.class);
    assertThat(fits.equals(reopened().getAttribute("big"))).isTrue();
  }

  @Test
  void aValueThatDoesNotFitIsAnErrorThatNamesItAndLosesNothing() {
    session.setAttribute("visits", API_KEY);
    session.setAttribute("fraction", 1.5);

    assertThatThrownBy(() -> session.get(VISITS))
        .isInstanceOf(SessionException.class)
        .hasMessageContaining("\"visits\"")
        .hasMessageNotContaining(API_KEY)
        .hasNoCause();
    assertThatThrownBy(() -> session.update(VISITS, old -> 1)).isInstanceOf(SessionException.class);
    assertThatThrownBy(() -> session.getAttribute("visits", Shrunk.class))
        .isInstanceOf(SessionException.class);
    assertThatThrownBy(() -> session.getAttribute("fraction", Integer.class))
        .isInstanceOf(SessionException.class);
    assertThatThrownBy(() -> session.setAttribute("visits", new Object()))
        .isInstanceOf(SessionException.class);

    assertThat(reopened().getAttribute("visits")).isEqualTo(API_KEY);
  }

  @Test
  void aNumberIsNotGuessedToBeAnEnumConstant() {
    session.set(VISITS, 1);

    assertThatThrownBy(() -> session.getAttribute("visits", DayOfWeek.class))
        .isInstanceOf(SessionException.class);
  }

  @Test
  void aRecordThatGainedOrLostAFieldStillOpens() {
    session.setAttribute("account", new Account("ada", 3));

    assertThat(session.getAttribute("account", Grown.class))
        .isEqualTo(new Grown("ada", 3, null, 0));
    assertThat(session.getAttribute("account", Shrunk.class)).isEqualTo(new Shrunk("ada"));
  }

  @Test
  void noClassIsChosenByTheData() {
    Map<String, Object> named = Map.of("@class", Shrunk.class.getName(), "name", "ada");
    session.setAttribute("named", named);
    session.setAttribute("open", Map.of("value", named));

    assertThat(session.getAttribute("named")).isEqualTo(named);
    assertThatThrownBy(() -> session.getAttribute("open", Open.class))
        .isInstanceOf(SessionException.class);
  }

  @Test
  void theApplicationsCodecWritesAndReadsValuesButNotClaims() {
    rig.configure(
        config ->
            config.sessionCodec(
                new SessionCodec() {
                  @Override
                  public String encode(Object value, Type type) {
                    return "[" + value + "]";
                  }

                  @Override
                  public Object decode(String json, Type type) {
                    return json + " as " + type.getTypeName();
                  }
                }));

    String coded = access(app.connect(form("7", grant -> grant.withClaim("plan", "pro"))));

    assertThat(rig.session(coded).getAttribute("apiKey", String.class))
        .isEqualTo("[7] as java.lang.String");
    assertThat(verified(coded).claim("plan", String.class)).contains("pro");
  }

  private BearerSession reopened() {
    rig.restart();
    return rig.session(token);
  }
}
