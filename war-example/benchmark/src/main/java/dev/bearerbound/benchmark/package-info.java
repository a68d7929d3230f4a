/** Measures the library under wrk and JMH. {@code Main} drives, and {@code ServerMain} serves. */
@NullMarked
package dev.bearerbound.benchmark;

import org.jspecify.annotations.NullMarked;
