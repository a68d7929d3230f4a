/** The protected areas of the application, and which one a request means. */
@NullMarked
package dev.bearerbound.internal.provider;

import org.jspecify.annotations.NullMarked;
