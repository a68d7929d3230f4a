package dev.bearerbound.config;

import java.time.Instant;
import java.util.Optional;

/**
 * Something that the server did or refused. Immutable. Its texts hold no secret and no control
 * character. Applications do not implement this interface; it may gain methods.
 */
public interface OAuthEvent {
  /** The kinds of event. Later versions may add more. */
  enum Type {
    /** A client registered itself. */
    REGISTERED,
    /** A person completed a flow or a setup link. */
    AUTHORIZED,
    /** A person cancelled a flow, or the application denied it. */
    DENIED,
    /** A grant was made, and its first token issued. */
    ISSUED,
    /** A refresh token was redeemed. */
    REFRESHED,
    /** A spent code or refresh token came back. */
    REUSE_DETECTED,
    /** A grant was ended before its time. */
    REVOKED,
    /** A request was turned away. */
    REFUSED,
    /** The store or the key file failed. */
    STORE_FAILED
  }

  /** {@return the kind of event} */
  Type type();

  /** {@return when it happened} */
  Instant time();

  /** {@return why, in one line for the operator; the wording may change} */
  String reason();

  /** {@return the {@code X-Request-Id} of the request that caused it} */
  Optional<String> requestId();

  /** {@return the client's id; in a refusal, possibly one that the request only claimed} */
  Optional<String> clientId();

  /** {@return the provider's name} */
  Optional<String> provider();

  /** {@return the grant's id} */
  Optional<String> grantId();

  /** {@return the grant's subject} */
  Optional<String> subject();
}
