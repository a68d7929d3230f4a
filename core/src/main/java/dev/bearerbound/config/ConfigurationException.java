package dev.bearerbound.config;

/** The application is set up wrongly and does not start. The message says what to change. */
public final class ConfigurationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * Makes the exception.
   *
   * @param message what is wrong, and what to change
   */
  public ConfigurationException(String message) {
    super(message);
  }

  /**
   * Makes the exception with its cause.
   *
   * @param message what is wrong, and what to change
   * @param cause why
   */
  public ConfigurationException(String message, Throwable cause) {
    super(message, cause);
  }
}
