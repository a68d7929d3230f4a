/**
 * What application code works with: the verified token, its encrypted session, and the grant that a
 * setup form completes.
 */
@NullMarked
package dev.bearerbound;

import org.jspecify.annotations.NullMarked;
