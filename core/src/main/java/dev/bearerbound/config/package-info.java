/**
 * Settings from code, and the hooks through which an application takes part in the protocol. Hooks
 * are called from many threads at once.
 */
@NullMarked
package dev.bearerbound.config;

import org.jspecify.annotations.NullMarked;
