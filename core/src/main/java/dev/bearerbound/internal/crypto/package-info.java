/** Keys, the file that holds them, and what is sealed and signed with them. */
@NullMarked
package dev.bearerbound.internal.crypto;

import org.jspecify.annotations.NullMarked;
