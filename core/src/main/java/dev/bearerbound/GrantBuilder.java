package dev.bearerbound;

/**
 * What the application says about a grant as it is made. For use by one thread, during the call
 * that it was handed to. Applications do not implement this interface; it may gain methods.
 */
public interface GrantBuilder {
  /**
   * Names the person. Operators can read the subject in the store, so it must be no secret.
   *
   * @param subject an identifier that the application has verified
   * @return this builder
   * @throws IllegalArgumentException if it is blank
   */
  GrantBuilder withSubject(String subject);

  /**
   * Adds a claim that anyone who holds an access token can read.
   *
   * @param name the claim's name
   * @param value any value that has a JSON form; its JSON type is kept
   * @return this builder
   * @throws IllegalArgumentException if the name is reserved or the value has no JSON form
   */
  GrantBuilder withClaim(String name, Object value);

  /**
   * Adds a claim that the client cannot read. See {@link BearerToken#decryptClaim}.
   *
   * @param name the claim's name
   * @param value the text to protect
   * @return this builder
   * @throws IllegalArgumentException if the name is reserved
   */
  GrantBuilder withEncryptedClaim(String name, String value);

  /**
   * Adds roles.
   *
   * @param roles names that a filter's {@code roles} and {@code isUserInRole} can ask for
   * @return this builder
   */
  GrantBuilder withRoles(String... roles);

  /**
   * Narrows the grant. It never adds a scope that the client did not ask for.
   *
   * @param scopes those to keep
   * @return this builder
   */
  GrantBuilder withScopes(String... scopes);
}
