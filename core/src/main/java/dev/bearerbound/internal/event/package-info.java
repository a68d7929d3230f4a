/** Tells listeners and the log what the server does and refuses. */
@NullMarked
package dev.bearerbound.internal.event;

import org.jspecify.annotations.NullMarked;
