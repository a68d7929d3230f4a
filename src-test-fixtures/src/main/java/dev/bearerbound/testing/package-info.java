/**
 * For tests: an application on Jetty, a client that plays its flow, a clock that can be set, and
 * the contract of a store.
 */
@NullMarked
package dev.bearerbound.testing;

import org.jspecify.annotations.NullMarked;
