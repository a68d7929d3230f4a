/**
 * Files that only their owner reads, written whole or not at all, and a lock to write them under.
 */
@NullMarked
package dev.bearerbound.internal.files;

import org.jspecify.annotations.NullMarked;
