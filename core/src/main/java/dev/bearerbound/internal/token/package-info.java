/** The text of access and refresh tokens: making it, and checking that it is ours. */
@NullMarked
package dev.bearerbound.internal.token;

import org.jspecify.annotations.NullMarked;
