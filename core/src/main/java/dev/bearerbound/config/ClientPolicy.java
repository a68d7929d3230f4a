package dev.bearerbound.config;

/**
 * Decides on a registration, or on a {@code client_credentials} request of an authenticated client.
 */
@FunctionalInterface
public interface ClientPolicy {
  /**
   * Decides. An exception is logged, and lets nobody in.
   *
   * @param request what is asked, and by whom
   * @return whether to go on
   */
  boolean allows(ClientRequest request);
}
