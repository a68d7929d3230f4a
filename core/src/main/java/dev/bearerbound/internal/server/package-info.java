/** Puts the parts together, starts them and stops them. */
@NullMarked
package dev.bearerbound.internal.server;

import org.jspecify.annotations.NullMarked;
