package dev.bearerbound.server;

import static java.util.Objects.requireNonNull;

import dev.bearerbound.BearerSession;
import dev.bearerbound.GrantBuilder;
import dev.bearerbound.internal.text.Text;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Describes a token for {@link OAuthServer#issue}. Immutable: each method gives a changed copy. A
 * name, provider or client id that is not 1 to 255 printable characters gives an {@link
 * IllegalArgumentException}.
 */
public final class TokenRequest {
  private final String name;
  private @Nullable String provider;
  private String clientId = "static";
  private List<String> scopes = List.of();
  private @Nullable Duration expiration;
  private boolean setup;
  private Consumer<GrantBuilder> grant = unused -> {};
  private Consumer<BearerSession> session = unused -> {};

  private TokenRequest(String name) {
    this.name = requireText(name, "A token's name");
  }

  /**
   * Starts a request for a token that works at once, with all scopes of its provider.
   *
   * @param name what stands for the client's name in lists and on the setup form
   * @return the request
   */
  public static TokenRequest named(String name) {
    return new TokenRequest(name);
  }

  /**
   * Sets the provider.
   *
   * @param provider its name; by default the only one, else the owner of the scopes, else {@code
   *     default}
   * @return the changed copy
   */
  public TokenRequest withProvider(String provider) {
    return copy(request -> request.provider = requireText(provider, "A provider's name"));
  }

  /**
   * Sets the client id.
   *
   * @param clientId any id; by default {@code static}
   * @return the changed copy
   */
  public TokenRequest withClientId(String clientId) {
    return copy(request -> request.clientId = requireText(clientId, "A client id"));
  }

  /**
   * Sets the scopes.
   *
   * @param scopes some of the provider's; none means all
   * @return the changed copy
   */
  public TokenRequest withScopes(String... scopes) {
    return copy(request -> request.scopes = List.of(scopes));
  }

  /**
   * Sets how long the token lasts.
   *
   * @param expiration a positive duration, or {@code ChronoUnit.FOREVER.getDuration()}; by default
   *     {@code oauth.tokenExpiration}
   * @return the changed copy
   */
  public TokenRequest withExpiration(Duration expiration) {
    if (expiration.isNegative() || expiration.isZero()) {
      throw new IllegalArgumentException("A token's expiration must be positive");
    }
    return copy(request -> request.expiration = expiration);
  }

  /**
   * Sets whether the token opens nothing until a person has completed the provider's setup form.
   *
   * @param setup true to get a setup link with the token
   * @return the changed copy
   */
  public TokenRequest withSetup(boolean setup) {
    return copy(request -> request.setup = setup);
  }

  /**
   * Sets the subject, roles and claims.
   *
   * @param grant called once, as a setup form's {@code complete} calls its argument
   * @return the changed copy
   */
  public TokenRequest withGrant(Consumer<GrantBuilder> grant) {
    return copy(request -> request.grant = requireNonNull(grant, "grant"));
  }

  /**
   * Fills the session.
   *
   * @param session called once, with an empty session
   * @return the changed copy
   */
  public TokenRequest withSession(Consumer<BearerSession> session) {
    return copy(request -> request.session = requireNonNull(session, "session"));
  }

  /** {@return the name} */
  public String name() {
    return name;
  }

  /** {@return the provider, if one was set} */
  public Optional<String> provider() {
    return Optional.ofNullable(provider);
  }

  /** {@return the client id} */
  public String clientId() {
    return clientId;
  }

  /** {@return the scopes; empty for all} */
  public List<String> scopes() {
    return scopes;
  }

  /** {@return how long the token lasts, if that was set} */
  public Optional<Duration> expiration() {
    return Optional.ofNullable(expiration);
  }

  /** {@return whether the token waits for its setup form} */
  public boolean setup() {
    return setup;
  }

  /** {@return what sets the subject, roles and claims} */
  public Consumer<GrantBuilder> grant() {
    return grant;
  }

  /** {@return what fills the session} */
  public Consumer<BearerSession> session() {
    return session;
  }

  private TokenRequest copy(Consumer<TokenRequest> change) {
    TokenRequest copy = new TokenRequest(name);
    copy.provider = provider;
    copy.clientId = clientId;
    copy.scopes = scopes;
    copy.expiration = expiration;
    copy.setup = setup;
    copy.grant = grant;
    copy.session = session;
    change.accept(copy);
    return copy;
  }

  private static String requireText(String text, String what) {
    if (text.isBlank() || !Text.printable(text, 255).equals(text.strip())) {
      throw new IllegalArgumentException(what + " must be 1 to 255 printable characters");
    }
    return text.strip();
  }
}
