/** Bearerbound for Jakarta Servlet applications. */
module dev.bearerbound.servlet {
  requires transitive dev.bearerbound;
  requires transitive jakarta.servlet;

  exports dev.bearerbound.servlet;
}
