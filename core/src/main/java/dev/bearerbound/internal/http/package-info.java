/** Requests and replies, apart from any server's API. */
@NullMarked
package dev.bearerbound.internal.http;

import org.jspecify.annotations.NullMarked;
