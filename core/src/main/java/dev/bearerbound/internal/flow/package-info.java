/** One authorization in one browser, from the first request to the redeemed code. */
@NullMarked
package dev.bearerbound.internal.flow;

import org.jspecify.annotations.NullMarked;
