package dev.bearerbound.internal.grant;

/** The claims of a grant would make an access token that containers refuse. */
public final class TokenTooLargeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  TokenTooLargeException(int length) {
    super(
        "The access token would have %d characters, and the limit is 6 KiB. Keep large values in the session, not in claims."
            .formatted(length));
  }
}
