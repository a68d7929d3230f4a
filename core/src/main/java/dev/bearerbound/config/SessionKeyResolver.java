package dev.bearerbound.config;

import java.util.Optional;

/**
 * Lets grants of one provider share a session. The server can open a shared session without a
 * token, so it is protected less well than a grant's own.
 */
@FunctionalInterface
public interface SessionKeyResolver {
  /**
   * Names the session of a grant as it is made or set up again.
   *
   * @param grant the grant, with all its claims
   * @return a value that the application has verified; grants with equal values share. If empty,
   *     the grant has no session and its tokens get an error when one is asked for.
   */
  Optional<String> resolve(GrantDetails grant);
}
