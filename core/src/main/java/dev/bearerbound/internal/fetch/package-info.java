/** Fetches small documents from hosts that strangers name, without reaching a private network. */
@NullMarked
package dev.bearerbound.internal.fetch;

import org.jspecify.annotations.NullMarked;
