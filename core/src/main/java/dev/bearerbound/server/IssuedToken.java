package dev.bearerbound.server;

import java.net.URI;
import java.util.Optional;

/**
 * A token that was made with no flow. Immutable. Applications do not implement this interface; it
 * may gain methods.
 */
public interface IssuedToken {
  /** {@return the access token} */
  String token();

  /** {@return the id of its grant} */
  String grantId();

  /** {@return the link that the person must complete, if the request asked for setup} */
  Optional<URI> setupUrl();
}
