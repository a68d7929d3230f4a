package dev.bearerbound.config;

import java.util.List;
import java.util.Optional;

/**
 * A client's request, as a {@link ClientPolicy} sees it. Valid during the policy's call only.
 * Applications do not implement this interface; it may gain methods.
 */
public interface ClientRequest {
  /** {@return the client's id; empty at registration, where it has none yet} */
  Optional<String> clientId();

  /** {@return the client's name; at registration, the one that it gives itself} */
  String clientName();

  /** {@return the redirect URIs that the client wants to register; none at the token endpoint} */
  List<String> redirectUris();

  /** {@return the {@code resource} that the request names, as it was sent} */
  Optional<String> resource();

  /**
   * {@return the provider that the request is for; at registration, only if it names a resource}
   */
  Optional<String> provider();

  /** {@return the address that the container reports for the peer} */
  String remoteAddress();

  /**
   * Reads a header of the HTTP request.
   *
   * @param name its name, in any letter case
   * @return its first value
   */
  Optional<String> header(String name);

  /**
   * Reads an attribute that the container or an earlier filter has set on the request.
   *
   * @param name its name
   * @return its value
   */
  Optional<Object> attribute(String name);
}
