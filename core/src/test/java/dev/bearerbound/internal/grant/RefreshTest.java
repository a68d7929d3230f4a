package dev.bearerbound.internal.grant;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.store.RecordKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RefreshTest extends WithServer {
  private static final String INVALID = "400 invalid_grant";
  private Got first;

  @BeforeEach
  void connect() {
    first = app.connect();
  }

  @Test
  void eachUseRotatesTheTokenKeepsTheSessionAndRenewsTheGrant() {
    Got tokens = first;
    for (int i = 0; i < 3; i++) {
      rig.clock.advance(Duration.ofDays(90).minusMillis(1));
      tokens = app.refresh(refresh(tokens));
      assertThat(apiKey(access(tokens))).isEqualTo(API_KEY);
    }
    rig.clock.advance(Duration.ofDays(90));

    assertThat(app.refresh(refresh(tokens)).outcome()).isEqualTo(INVALID);
  }

  @Test
  void anAccessTokenLastsAnHourAlsoInTheCache() {
    assertThat(first.json().number("expires_in")).isEqualTo(3600);
    waitMillis(3_599_999);
    assertThat(outcome(access(first))).isEqualTo("200");
    waitMillis(1);

    assertThat(outcome(access(first))).isEqualTo("401 invalid_token");
  }

  @Test
  void aClientThatCannotRefreshGetsOneTokenForTheGrantsWholeLife() {
    rig.set("oauth.client.c.redirectUris", App.CALLBACK)
        .set("oauth.client.c.grantTypes", "authorization_code");

    Got tokens = new App(rig, "c", null, App.CALLBACK).connect();

    assertThat(refresh(tokens)).isNull();
    assertThat(tokens.json().number("expires_in")).isEqualTo(Duration.ofDays(90).toSeconds());
  }

  @Test
  void withinTheGracePeriodAnOldTokenGivesOneAsGoodAsTheCurrentAndNothingRotates() {
    Got current = use(use(first));
    waitMillis(600_000 - 1);
    byte[] before = store.data(record());

    Got again = use(first);

    assertThat(store.data(record())).isEqualTo(before);
    waitMinutes(60);
    use(again);
    use(current);
  }

  @Test
  void afterTheGracePeriodAnOldTokenRevokesTheGrant() {
    Got current = use(use(first));
    waitMinutes(10);

    assertThat(app.refresh(refresh(first)).outcome()).isEqualTo(INVALID);

    assertThat(outcome(access(current))).isEqualTo("401 invalid_token");
    assertThat(app.refresh(refresh(current)).outcome()).isEqualTo(INVALID);
  }

  @Test
  void aLostReplyCanBeMadeUpForAndItsTokenIsThenReuseAtOnce() {
    Got lost = use(first);
    waitMinutes(600);
    Got retried = use(first);
    assertThat(apiKey(access(retried))).isEqualTo(API_KEY);

    assertThat(app.refresh(refresh(lost)).outcome()).isEqualTo(INVALID);
    assertThat(outcome(access(retried))).isEqualTo("401 invalid_token");
  }

  @Test
  void rejectRefusesTheTokenAndKeepsTheGrant() {
    rig.set("oauth.refresh.onReuse", "reject").set("oauth.refresh.grace", "0");
    Got current = use(use(first));

    assertThat(app.refresh(refresh(first)).outcome()).isEqualTo(INVALID);

    assertThat(apiKey(access(use(current)))).isEqualTo(API_KEY);
    assertThat(rig.events(OAuthEvent.Type.REUSE_DETECTED)).hasSize(1);
  }

  @Test
  void aTokenNewerThanARestoredRecordIsCurrent() {
    byte[] backup = store.data(record());
    Got newest = use(use(use(first)));
    store.overwrite(record(), backup);
    waitMinutes(60);

    Got after = use(use(newest));
    waitMinutes(10);

    assertThat(apiKey(access(after))).isEqualTo(API_KEY);
    assertThat(app.refresh(refresh(newest)).outcome()).isEqualTo(INVALID);
  }

  @Test
  void refreshesAtTheSameMomentAllSucceedWithTokensThatWork() throws Exception {
    List<Got> all = race(8, () -> use(first));
    waitMinutes(60);

    assertThat(all).allMatch(tokens -> app.refresh(refresh(tokens)).status() == 200);
  }

  @Test
  void manyRefreshesInsideTheGracePeriodKeepTheRecordSmallAndProlongNoGrace() {
    rig.set("oauth.refresh.onReuse", "reject");
    List<Got> chain = new ArrayList<>(List.of(first));
    for (int i = 0; i < 200; i++) {
      chain.add(use(chain.get(i)));
      waitMillis(1000);
    }

    assertThat(store.data(record())).hasSizeLessThan(4000);
    assertThat(chain.subList(0, 200))
        .allMatch(tokens -> app.refresh(refresh(tokens)).status() == 200);
    waitMillis(400_000);
    assertThat(app.refresh(refresh(first)).outcome()).isEqualTo(INVALID);
    use(chain.get(180));
  }

  @Test
  void aSuccessorThatWasPassedOverGetsNoGraceFromManyLaterRefreshes() {
    byte[] backup = store.data(record());
    Got passedOver = use(first);
    Got current = use(passedOver);
    store.overwrite(record(), backup);
    use(first);
    for (int i = 0; i < 40; i++) {
      current = use(current);
    }

    assertThat(app.refresh(refresh(passedOver)).outcome()).isEqualTo(INVALID);
  }

  @Test
  void aRefusedRequestRotatesAndRevokesNothing() {
    use(use(first));
    waitMinutes(10);
    byte[] before = store.data(record());

    assertThat(rig.register().refresh(refresh(first)).outcome()).isEqualTo(INVALID);
    assertThat(app.refresh(refresh(first), "resource", "calendar").outcome())
        .isEqualTo("400 invalid_target");

    assertThat(store.data(record())).isEqualTo(before);
  }

  @Test
  void aRefreshNarrowsTheScopesOfOneTokenOnly() {
    Got narrow = app.refresh(refresh(first), "scope", "read");

    assertThat(verified(access(narrow)).scopes()).containsExactly("read");
    assertThat(verified(access(narrow)).hasScopes("read", "write")).isFalse();
    assertThat(verified(access(use(narrow))).hasScopes("read", "write")).isTrue();
  }

  private Got use(Got tokens) {
    Got next = app.refresh(refresh(tokens));
    assertThat(next.outcome()).isEqualTo("200");
    return next;
  }

  private RecordKey record() {
    return store.keys("grant").get(0);
  }
}
