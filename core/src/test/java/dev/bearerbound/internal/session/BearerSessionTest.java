package dev.bearerbound.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bearerbound.BearerSession;
import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.SessionAttribute;
import dev.bearerbound.SessionException;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BearerSessionTest extends WithServer {
  private static final SessionAttribute<Integer> VISITS =
      SessionAttribute.of("visits", Integer.class);

  private String token;
  private BearerSession session;

  @BeforeEach
  void connect() {
    token = access(app.connect(visit -> visit.complete(grant -> {})));
    session = rig.session(token);
  }

  @Test
  void itsIdAndCreationTimeStayTheSame() {
    long made = rig.clock.millis();
    waitMinutes(5);
    session.setAttribute("a", 1);

    assertThat(reopened().getId()).isEqualTo(verified(token).grantId());
    assertThat(reopened().getCreationTime()).isEqualTo(made);
  }

  @Test
  void anAttributeHasItsOwnLifeOrTheDefaultCountedFromEachWrite() {
    session = rig.set("oauth.sessions.ttl", "10m").session(token);
    session.set(VISITS.withTtl(Duration.ofMinutes(1)), 1);
    session.setAttribute("usual", 1);
    session.setAttribute("renewed", 1);
    session.set(
        SessionAttribute.of("endless", Integer.class).withTtl(ChronoUnit.FOREVER.getDuration()), 1);

    waitMillis(59_999);
    assertThat(reopened().get(VISITS)).contains(1);
    waitMillis(1);
    assertThat(reopened().get(VISITS)).isEmpty();
    assertThat(reopened().getAttributeNames()).containsExactly("usual", "renewed", "endless");
    reopened().setAttribute("renewed", 2);
    waitMinutes(9);
    assertThat(reopened().getAttributeNames()).containsExactly("renewed", "endless");
  }

  @Test
  void theNextWriteErasesExpiredValues() {
    session = rig.set("oauth.sessions.encrypted", "false").session(token);
    session.set(SessionAttribute.of("brief", String.class).withTtl(Duration.ofMinutes(1)), API_KEY);
    assertThat(stored()).contains(API_KEY);
    waitMinutes(1);

    session.set(VISITS, 1);

    assertThat(stored()).doesNotContain(API_KEY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jti", "sub"})
  void updatesFromManyThreadsOnTwoNodesLoseNothing(String keyClaim) throws Exception {
    List<Rig> nodes = List.of(rig.set("oauth.sessions.keyClaim", keyClaim), anotherNode());
    String shared = access(app.connect());
    AtomicInteger threads = new AtomicInteger();

    List<List<Integer>> counts =
        race(
            8,
            () -> {
              BearerSession own = nodes.get(threads.incrementAndGet() % 2).session(shared);
              return Stream.generate(() -> own.update(VISITS, old -> old.orElse(0) + 1))
                  .limit(50)
                  .toList();
            });

    assertThat(counts.stream().flatMap(List::stream)).doesNotHaveDuplicates();
    assertThat(rig.session(shared).get(VISITS)).contains(400);
  }

  @Test
  void anUpdateThatFailsWritesNothingAndBlocksNobody() throws Exception {
    session.set(VISITS, 1);

    assertThatThrownBy(() -> session.update(VISITS, old -> null))
        .isInstanceOf(SessionException.class);
    assertThatThrownBy(
            () ->
                session.update(
                    VISITS,
                    old -> {
                      session.setAttribute("inner", 1);
                      return 5;
                    }))
        .isInstanceOf(IllegalStateException.class);

    assertThat(race(1, () -> session.update(VISITS, old -> old.orElseThrow() + 1)))
        .containsExactly(2);
    assertThat(session.getAttributeNames()).containsExactly("visits");
  }

  @Test
  void invalidateEndsThisGrantAndNoOther() {
    Got other = app.connect();
    BearerSession held = rig.session(token);

    session.invalidate();

    assertThat(outcome(token)).isEqualTo("401 invalid_token");
    assertThatThrownBy(held::getAttributeNames).isInstanceOf(InvalidTokenException.class);
    assertThatThrownBy(() -> held.set(VISITS, 1)).isInstanceOf(InvalidTokenException.class);
    assertThat(store.keys("grant")).hasSize(1);
    assertThat(apiKey(access(other))).isEqualTo(API_KEY);
  }

  @Test
  void afterItsRequestItFollowsThisNodeAtOnceAndOthersWithinASecond() {
    Rig other = anotherNode();
    rig.session(token).set(VISITS, 1);
    assertThat(session.get(VISITS)).contains(1);

    other.session(token).set(VISITS, 2);
    waitMillis(1000);
    assertThat(session.get(VISITS)).contains(2);

    other.session(token).invalidate();
    waitMillis(1000);
    assertThatThrownBy(() -> session.get(VISITS)).isInstanceOf(InvalidTokenException.class);
  }

  @Test
  void aWriteOrRevocationOnAnotherNodeCountsOnTheVeryNextRequest() {
    BearerSession elsewhere = anotherNode().session(token);

    elsewhere.setAttribute("apiKey", "new");
    assertThat(apiKey(token)).isEqualTo("new");
    elsewhere.invalidate();
    assertThat(outcome(token)).isEqualTo("401 invalid_token");
  }

  @Test
  void itOutlivesItsTokenButNotItsGrant() {
    waitMinutes(61);
    session.set(VISITS, 1);
    rig.clock.advance(Duration.ofDays(90));

    assertThatThrownBy(() -> session.get(VISITS)).isInstanceOf(InvalidTokenException.class);
    assertThatThrownBy(() -> session.set(VISITS, 2)).isInstanceOf(InvalidTokenException.class);
  }

  @Test
  void switchingEncryptionEitherWayLosesNothing() {
    session.setAttribute("apiKey", API_KEY);
    assertThat(stored()).doesNotContain(API_KEY);

    rig.set("oauth.sessions.encrypted", "false").session(token).set(VISITS, 1);
    assertThat(stored()).contains(API_KEY);

    rig.set("oauth.sessions.encrypted", "true")
        .session(token)
        .update(VISITS, old -> old.orElseThrow() + 1);
    assertThat(stored()).doesNotContain(API_KEY);
    assertThat(reopened().getAttribute("apiKey")).isEqualTo(API_KEY);
  }

  private BearerSession reopened() {
    rig.restart();
    return rig.session(token);
  }

  private String stored() {
    return new String(store.data(store.keys("grant").get(0)), ISO_8859_1);
  }
}
