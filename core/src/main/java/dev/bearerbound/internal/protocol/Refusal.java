package dev.bearerbound.internal.protocol;

/**
 * A request is turned away. It has one text for the client and another for the operator, and no
 * stack trace, so that bad requests stay cheap.
 */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final int status;
  private final String description;
  private final String reason;

  Refusal(ErrorCode code, int status, String description, String reason) {
    super(description, null, false, false);
    this.code = code;
    this.status = status;
    this.description = description;
    this.reason = reason;
  }

  public Refusal withStatus(int status) {
    return new Refusal(code, status, description, reason);
  }

  /** Adds what only the operator may read. Quote a client's text with {@code Text.quoted}. */
  public Refusal withDetail(String detail) {
    return new Refusal(code, status, description, reason + " (" + detail + ")");
  }

  public ErrorCode code() {
    return code;
  }

  public int status() {
    return status;
  }

  /** For the client, in the characters that RFC 6749 section 5.2 allows. */
  public String description() {
    return description.replace('"', '\'').replaceAll("[^\\x20-\\x5B\\x5D-\\x7E]", "?");
  }

  /** For the operator. */
  public String reason() {
    return code.wireName() + ": " + reason;
  }
}
