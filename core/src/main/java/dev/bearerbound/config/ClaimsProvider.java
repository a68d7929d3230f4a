package dev.bearerbound.config;

import dev.bearerbound.GrantBuilder;

/** Adds to every grant as it is made or set up again, after the setup form has had its say. */
@FunctionalInterface
public interface ClaimsProvider {
  /**
   * Adds claims or roles. After an exception no grant is made.
   *
   * @param grant what the grant holds so far
   * @param builder where to add
   */
  void provide(GrantDetails grant, GrantBuilder builder);
}
