package dev.bearerbound.internal.fetch;

/** A complete 200 reply. */
record Reply(Headers headers, String body) {}
