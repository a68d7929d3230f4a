package dev.bearerbound;

/**
 * A token opens nothing: it is malformed, expired or meant for another provider, or its grant has
 * ended. The message is safe to show to the client. It has no stack trace, so that bad tokens stay
 * cheap.
 */
public final class InvalidTokenException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * Makes the exception. Thrown behind the filter, it becomes a 401.
   *
   * @param description the {@code error_description} for the client
   */
  public InvalidTokenException(String description) {
    super(description, null, false, false);
  }
}
