package dev.bearerbound.config;

import java.util.Optional;

/** Finds configured clients that the settings do not list, for instance in a database. */
@FunctionalInterface
public interface ClientLookup {
  /**
   * Finds a client. An exception is logged, and the request gets a 503.
   *
   * @param clientId the id as the request gave it, not yet authenticated
   * @return the client with exactly that id, if there is one
   */
  Optional<ConfiguredClient> find(String clientId);
}
