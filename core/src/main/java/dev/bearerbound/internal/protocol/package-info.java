/** The values that the specifications define, each of which checks itself. */
@NullMarked
package dev.bearerbound.internal.protocol;

import org.jspecify.annotations.NullMarked;
