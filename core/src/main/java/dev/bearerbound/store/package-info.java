/** The contract between the protocol and the place where its records live. */
@NullMarked
package dev.bearerbound.store;

import org.jspecify.annotations.NullMarked;
