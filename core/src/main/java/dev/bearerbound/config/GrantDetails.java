package dev.bearerbound.config;

import java.util.Optional;
import java.util.Set;

/**
 * A grant that is being made, as hooks see it. Valid during the hook's call only. Applications do
 * not implement this interface; it may gain methods.
 */
public interface GrantDetails {
  /** {@return the client's id} */
  String clientId();

  /** {@return the provider's name} */
  String provider();

  /** {@return the subject that the application gave, if it gave one} */
  Optional<String> subject();

  /** {@return the scopes so far} */
  Set<String> scopes();

  /** {@return the roles so far} */
  Set<String> roles();

  /**
   * Reads a plain or encrypted claim as text.
   *
   * @param name the claim's name
   * @return a string as it is and any other value as JSON
   */
  Optional<String> claim(String name);
}
