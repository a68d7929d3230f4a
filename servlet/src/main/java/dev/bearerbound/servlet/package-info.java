/**
 * The servlets and the filter that an application declares, and its way to the token and the
 * session.
 */
@NullMarked
package dev.bearerbound.servlet;

import org.jspecify.annotations.NullMarked;
