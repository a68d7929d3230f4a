package dev.bearerbound;

import java.time.Instant;
import java.util.Set;

/**
 * What can be known of a grant without its token. Immutable. Its texts may come from a client or a
 * person: escape them. Applications do not implement this interface; it may gain methods.
 */
public interface GrantInfo {
  /** {@return the id by which the grant can be revoked} */
  String id();

  /** {@return the id of its client} */
  String clientId();

  /** {@return the name of its client, which may be only the client's own word} */
  String clientName();

  /** {@return the subject that the application gave, else the grant's id} */
  String subject();

  /** {@return the name of its provider} */
  String provider();

  /** {@return its scopes} */
  Set<String> scopes();

  /** {@return when it was made} */
  Instant createdAt();

  /** {@return when it ends unless it is refreshed; in the year 9999 if it never does} */
  Instant expiresAt();

  /** {@return whether its token opens nothing until its setup link is completed} */
  boolean setupPending();
}
