/** Who a client is, by whichever way it is known, and how it proves that. */
@NullMarked
package dev.bearerbound.internal.client;

import org.jspecify.annotations.NullMarked;
