/** A session's attributes as they are stored, and the object that applications use. */
@NullMarked
package dev.bearerbound.internal.session;

import org.jspecify.annotations.NullMarked;
