package dev.bearerbound.internal.grant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.bearerbound.BearerSession;
import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.internal.server.WithServer;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;
import dev.bearerbound.rig.Rig;
import dev.bearerbound.store.StoreException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Sessions whose change is cut short, or overtaken by another at the worst moment. */
class SessionRacesTest extends WithServer {
  @Test
  void aGrantThatAFailedInvalidateLeftBehindOpensNothingAndNeverGetsBackIn() {
    rig.set("oauth.sessions.keyClaim", "team");
    Got left = member("old");
    BearerSession held = rig.session(access(left));
    store.failWhen("delete grant"::equals);
    assertThatThrownBy(held::invalidate).isInstanceOf(StoreException.class);
    store.recover();

    String next = access(member("new"));

    assertThat(app.refresh(refresh(left)).outcome()).contains("invalid_grant");
    assertThat(outcome(access(left))).startsWith("401");
    assertThatThrownBy(held::getAttributeNames).isInstanceOf(InvalidTokenException.class);
    assertThatThrownBy(() -> held.setAttribute("a", 1)).isInstanceOf(InvalidTokenException.class);
    assertThatThrownBy(held::invalidate).isInstanceOf(InvalidTokenException.class);
    assertThat(apiKey(next)).isEqualTo("new");
  }

  @Test
  void theRefreshTokensOfSuchAGrantAreInactiveAndGetNoGrace() {
    String secret = "s".repeat(32);
    rig.set("oauth.sessions.keyClaim", "team")
        .set("oauth.client.desk.secret", secret)
        .set("oauth.client.desk.redirectUris", App.CALLBACK);
    app = new App(rig, "desk", secret, App.CALLBACK);
    String superseded = refresh(member("old"));
    Got current = app.refresh(superseded);
    Map<String, String> question = Map.of("token", refresh(current));
    assertThat(app.post("/introspect", question).json().flag("active")).isTrue();
    BearerSession session = rig.session(access(current));
    store.failWhen("delete grant"::equals);
    assertThatThrownBy(session::invalidate).isInstanceOf(StoreException.class);
    store.recover();

    assertThat(app.post("/introspect", question).json().flag("active")).isFalse();
    assertThat(app.refresh(superseded).outcome()).contains("invalid_grant");
  }

  @Test
  void anInvalidateThatFailsAtAnyCallEndsAllGrantsAndTheDataOrNothing() {
    rig.set("oauth.sessions.keyClaim", "team");
    Set<Boolean> endedDespiteFailure = new HashSet<>();
    boolean failed = true;
    for (int calls = 0; failed; calls++) {
      List<String> tokens = List.of(access(member("secret")), newcomer(), newcomer());
      BearerSession session = rig.session(tokens.get(0));
      store.failAfter(calls);
      failed = catchThrowableOfType(StoreException.class, session::invalidate) != null;
      store.recover();

      boolean ended = apiKey(newcomer()) == null;
      assertThat(tokens)
          .as("after %s calls", calls)
          .allMatch(token -> outcome(token).startsWith(ended ? "401" : "200"));
      if (failed) {
        endedDespiteFailure.add(ended);
      } else {
        assertThat(ended).isTrue();
      }
    }
    assertThat(endedDespiteFailure).containsExactlyInAnyOrder(false, true);
  }

  @Test
  void anInvalidateThatARevocationOvertakesSaysThatItDidNothing() {
    rig.set("oauth.sessions.keyClaim", "team");
    String caller = access(member("secret"));
    String other = newcomer();
    BearerSession session = rig.session(caller);
    App elsewhere = new App(anotherNode(), app.id(), app.secret(), app.redirectUri());
    store.justBefore("replace session", () -> elsewhere.revoke(caller));

    assertThatThrownBy(session::invalidate).isInstanceOf(InvalidTokenException.class);

    assertThat(apiKey(other)).isEqualTo("secret");
  }

  @Test
  void aRefreshThatARevocationOvertakesDoesNotKeepTheSessionFromBeingErased() {
    rig.set("oauth.sessions.keyClaim", "team");
    Got first = member("secret");
    String last = newcomer();
    App elsewhere = new App(anotherNode(), app.id(), app.secret(), app.redirectUri());
    store.justBefore("replace session", () -> elsewhere.revoke(access(first)));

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
