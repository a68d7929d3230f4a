/** Reads the settings from every source, and checks them. */
@NullMarked
package dev.bearerbound.internal.settings;

import org.jspecify.annotations.NullMarked;
