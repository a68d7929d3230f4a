/** The protocol's endpoints, one to a file, each in the order of its RFC. */
@NullMarked
package dev.bearerbound.internal.endpoint;

import org.jspecify.annotations.NullMarked;
