/** The command line. It works on the server's data folder and store, and never calls the server. */
@NullMarked
package dev.bearerbound.internal.cli;

import org.jspecify.annotations.NullMarked;
