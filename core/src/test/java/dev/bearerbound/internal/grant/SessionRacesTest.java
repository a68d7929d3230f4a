package dev.bearerbound.internal.grant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.bearerbound.BearerSession;
import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.store.StoreException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Sessions whose change is cut short, or overtaken by another at the worst moment. */
class SessionRacesTest extends WithServer {
  @Test
  void aGrantThatAFailedInvalidateLeftBehindNeverGetsIntoTheNextSession() {
    rig.set("oauth.sessions.keyClaim", "team");
    Got tokens = member("old");
    String left = access(tokens);
    store.failWhen("delete grant"::equals);
    assertThatThrownBy(() -> rig.session(left).invalidate()).isInstanceOf(StoreException.class);
    store.recover();

    String next = access(member("new"));

    assertThat(app.refresh(refresh(tokens)).outcome()).contains("invalid_grant");
    assertThatThrownBy(() -> apiKey(left)).isInstanceOf(InvalidTokenException.class);
    assertThatThrownBy(() -> rig.session(left).setAttribute("a", 1))
        .isInstanceOf(InvalidTokenException.class);
    rig.session(left).invalidate();
    assertThat(outcome(left)).startsWith("401");
    assertThat(apiKey(next)).isEqualTo("new");
  }

  @Test
  void anInvalidateThatFailsAtAnyCallEndsEveryGrantWhenItIsRepeated() {
    rig.set("oauth.sessions.keyClaim", "team");
    int calls = 0;
    for (boolean failed = true; failed; calls++) {
      BearerSession session = rig.session(access(member("secret")));
      member("secret");
      member("secret");
      store.failAfter(calls);
      Throwable failure = catchThrowable(session::invalidate);
      store.recover();
      failed = failure != null;
      if (failed) {
        assertThat(failure).isInstanceOf(StoreException.class);
        session.invalidate();
      }

      assertThat(store.keys("grant")).as("after %s calls", calls).isEmpty();
      String newcomer = newcomer();
      assertThat(apiKey(newcomer)).isNull();
      app.revoke(newcomer);
    }
    assertThat(calls).isGreaterThan(6);
  }

  @Test
  void aGrantThatJoinsDuringAnInvalidateEndsToo() {
    rig.set("oauth.sessions.keyClaim", "team");
    BearerSession session = rig.session(access(member("secret")));
    member("secret");
    AtomicReference<String> late = new AtomicReference<>();
    store.justBefore("delete grant", () -> late.set(newcomer()));

    session.invalidate();

    assertThat(outcome(late.get())).startsWith("401");
  }

  @Test
  void aRefreshThatARevocationOvertakesDoesNotKeepTheSessionFromBeingErased() {
    rig.set("oauth.sessions.keyClaim", "team");
    Got first = member("secret");
    String last = newcomer();
    App elsewhere = new App(anotherNode(), app.id(), app.secret(), app.redirectUri());
    store.justBefore("version session", () -> elsewhere.revoke(access(first)));

    assertThat(app.refresh(refresh(first)).outcome()).contains("invalid_grant");
    app.revoke(last);

    assertThat(apiKey(newcomer())).isNull();
  }

  @Test
  void aSlowReadDoesNotHideAWriteThatOvertookIt() {
    String token = access(app.connect());
    Rig node = anotherNode();
    BearerSession reader = node.session(token);
    BearerSession writer = node.session(token);
    rig.session(token).setAttribute("n", 1);
    node.clock.advance(Duration.ofSeconds(2));
    store.afterRead.set(() -> writer.setAttribute("n", 2));

    assertThat(reader.getAttribute("n")).isEqualTo(1);

    assertThat(reader.getAttribute("n")).isEqualTo(2);
    assertThat(writer.getAttribute("n")).isEqualTo(2);
  }

  @Test
  void aSlowReadDoesNotHideAnInvalidateThatOvertookIt() {
    String token = access(app.connect());
    Rig node = anotherNode();
    node.server();
    store.afterRead.set(() -> node.session(token).invalidate());

    BearerSession session = node.session(token);

    assertThatThrownBy(session::getAttributeNames).isInstanceOf(InvalidTokenException.class);
  }

  private Got member(String apiKey) {
    return app.connect(form(apiKey, grant -> grant.withClaim("team", "red")));
  }

  private String newcomer() {
    return access(app.connect(visit -> visit.complete(grant -> grant.withClaim("team", "red"))));
  }
}
