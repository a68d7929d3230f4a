package dev.bearerbound.internal.fetch;

/**
 * A document could not be had. The message ends the sentence "It could not be fetched: ...", is
 * shown to strangers, and so tells nothing about the network behind the server.
 */
public final class FetchException extends Exception {
  private static final long serialVersionUID = 1L;

  public FetchException(String cause) {
    super(cause);
  }
}
