/** An API and an MCP server that ask each person for an API key. web.xml ties it together. */
@NullMarked
package dev.bearerbound.example;

import org.jspecify.annotations.NullMarked;
