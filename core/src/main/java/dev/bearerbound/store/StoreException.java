package dev.bearerbound.store;

/**
 * The store cannot be reached or written, or a record in it is damaged. Clients get a 503 and keep
 * their tokens. The message is for the operator, and holds no secret.
 */
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * Makes the exception.
   *
   * @param message what failed
   */
  public StoreException(String message) {
    super(message);
  }

  /**
   * Makes the exception with its cause.
   *
   * @param message what failed
   * @param cause why
   */
  public StoreException(String message, Throwable cause) {
    super(message, cause);
  }
}
