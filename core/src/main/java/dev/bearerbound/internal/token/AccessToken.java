package dev.bearerbound.internal.token;

import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * An authentic access token. Whether it is still good is for the clock and its grant to say.
 *
 * @param keyId the generation that signed it
 */
public record AccessToken(
    GrantKey key,
    String id,
    String keyId,
    Set<String> scopes,
    List<String> audience,
    Instant issuedAt,
    Instant expiresAt) {}
