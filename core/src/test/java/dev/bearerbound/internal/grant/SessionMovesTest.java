package dev.bearerbound.internal.grant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bearerbound.BearerSession;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Browser;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.store.StoreException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A setup link moves a grant between shared sessions, while the store fails or others act. */
class SessionMovesTest extends WithServer {
  private Rig other;
  private String mover;
  private String link;

  @BeforeEach
  void joinRed() {
    rig.set("oauth.sessions.keyClaim", "team");
    mover = join("red");
    link = link(mover);
    other = anotherNode().set("oauth.sessions.keyClaim", "team");
    other.server();
  }

  @Test
  void aLinkDoesNotBringBackAGrantThatAFailedInvalidateLeftBehind() {
    Browser browser = rig.browser();
    String page = browser.start(link);
    BearerSession session = rig.session(mover);
    store.failWhen("delete grant"::equals);
    assertThatThrownBy(session::invalidate).isInstanceOf(StoreException.class);
    store.recover();

    Got reply = browser.post(page, form("new", grant -> grant.withClaim("team", "blue")));

    assertThat(description(reply)).contains("has ended");
    assertThat(outcome(mover)).startsWith("401");
  }

  @Test
  void aMoveCountsThoughTheOldSessionCannotBeWrittenAndOutlivesThatSession() {
    String stayer = join("red");
    store.failWhen("replace session"::equals);
    assertThat(move(rig, link, "blue")).isEqualTo(200);
    store.recover();

    rig.session(stayer).invalidate();

    assertThat(apiKey(mover)).isEqualTo("key for blue");
    assertThat(outcome(stayer)).startsWith("401");
  }

  @Test
  void anInvalidateRevokesEveryGrantOfItsSessionAndNoOther() {
    String red = join("red");
    String blue = join("blue");

    rig.session(red).invalidate();

    assertThat(rig.events(OAuthEvent.Type.REVOKED)).hasSize(2);
    assertThat(store.list("grant")).hasSize(1);
    assertThat(outcome(blue)).isEqualTo("200");
  }

  @Test
  void aGrantThatFailedToMoveOutlivesTheSessionThatItTriedToJoin() {
    String blue = join("blue");
    store.failWhen("replace grant"::equals);
    assertThat(move(rig, link, "blue")).isEqualTo(503);
    store.recover();

    rig.session(blue).invalidate();

    assertThat(outcome(mover)).isEqualTo("200");
    assertThat(move(rig, link, "blue")).isEqualTo(200);
  }

  @Test
  void aMoveThatOvertakesAnInvalidateOfTheOldSessionStands() {
    BearerSession red = rig.session(join("red"));
    store.justBefore("replace session", () -> move(other, link, "blue"));

    red.invalidate();

    assertThat(apiKey(mover)).isEqualTo("key for blue");
  }

  @Test
  void aRequestThatAMoveOvertakesIsServedFromTheNewSession() {
    store.justBefore("version session", () -> move(other, link, "blue"));

    assertThat(apiKey(mover)).isEqualTo("key for blue");
  }

  @Test
  void aGrantThatMovesBackBeforeItHasLeftStays() {
    String back = link(mover);
    store.justBefore(
        "replace grant", () -> store.justBefore("replace session", () -> move(other, back, "red")));

    assertThat(move(rig, link, "blue")).isEqualTo(200);

    assertThat(apiKey(mover)).isEqualTo("key for red");
    assertThat(apiKey(join("blue"))).isNull();
  }

  @Test
  void aMoveThatARevocationOvertakesLeavesNoSessionBehind() {
    App elsewhere = new App(other, app.id(), app.secret(), app.redirectUri());
    store.justBefore("replace grant", () -> elsewhere.revoke(mover));

    assertThat(move(rig, link, "blue")).isEqualTo(400);

    assertThat(apiKey(join("blue"))).isNull();
  }

  @Test
  void aGrantThatCannotBeReadAfterALinkIsNotPutOutOfItsSession() {
    store.justBefore("replace grant", () -> store.failWhen("read grant"::equals));
    assertThat(move(rig, link, "red")).isEqualTo(200);
    store.recover();

    assertThat(apiKey(mover)).isEqualTo("key for red");
  }

  private String join(String team) {
    return access(app.connect(visit -> visit.complete(grant -> grant.withClaim("team", team))));
  }

  private static int move(Rig node, String link, String team) {
    Browser browser = node.browser();
    return browser
        .post(browser.start(link), form("key for " + team, grant -> grant.withClaim("team", team)))
        .status();
  }
}
