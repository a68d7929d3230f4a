package dev.bearerbound;

/**
 * The client that asks for access, as the person should see it. Its texts come from the client:
 * escape them in HTML. Immutable. Applications do not implement this interface; it may gain
 * methods.
 */
public interface ClientInfo {
  /** {@return the client's id} */
  String id();

  /** {@return the client's name, without control characters} */
  String name();

  /**
   * {@return the host that receives the result, with its scheme unless that is HTTPS; empty text
   * for a grant that was made with no browser}
   */
  String returnHost();

  /** {@return whether the name is the client's own word, which no operator has confirmed} */
  boolean selfDeclared();
}
