/** The running server, for code that manages grants or checks tokens without the filter. */
@NullMarked
package dev.bearerbound.server;

import org.jspecify.annotations.NullMarked;
