package dev.bearerbound;

/**
 * A value could not be read from or written to a {@link BearerSession}. The session is unchanged.
 * The message names the attribute and never holds its value.
 */
public final class SessionException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The attribute's name. */
  private final String attribute;

  /**
   * Makes the exception.
   *
   * @param attribute the attribute's name
   * @param problem what is wrong with it, to follow the name in the message
   */
  public SessionException(String attribute, String problem) {
    super("Session attribute \"" + attribute + "\" " + problem);
    this.attribute = attribute;
  }

  /** {@return the name of the attribute} */
  public String attribute() {
    return attribute;
  }
}
