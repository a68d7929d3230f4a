/** Grants: their records, their sessions, their tokens and their end. */
@NullMarked
package dev.bearerbound.internal.grant;

import org.jspecify.annotations.NullMarked;
