/** The stores that come with the library: in memory, in files, and in PostgreSQL. */
@NullMarked
package dev.bearerbound.internal.store;

import org.jspecify.annotations.NullMarked;
