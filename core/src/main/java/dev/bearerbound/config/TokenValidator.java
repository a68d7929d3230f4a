package dev.bearerbound.config;

import dev.bearerbound.BearerSession;
import dev.bearerbound.BearerToken;

/** A provider's own check, which runs on every request after the library's checks have passed. */
@FunctionalInterface
public interface TokenValidator {
  /**
   * Decides. An exception is logged, and the request gets a 503.
   *
   * @param token the verified token
   * @param session its session
   * @return whether to let the request in; false gives a 401
   */
  boolean accepts(BearerToken token, BearerSession session);
}
