package dev.bearerbound.internal.protocol;

/** The algorithms that sign access tokens. */
public enum SigningAlgorithm {
  RS256,
  ES256,
  HS256
}
