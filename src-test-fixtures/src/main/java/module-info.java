/** Starts a Bearerbound application in a JUnit test, and plays its OAuth flow. */
module dev.bearerbound.testing {
  requires transitive dev.bearerbound.servlet;
  requires transitive java.net.http;
  requires transitive org.junit.jupiter.api;
  requires org.eclipse.jetty.ee10.webapp;
  requires org.jsoup;

  exports dev.bearerbound.testing;

  opens dev.bearerbound.testing to
      org.junit.platform.commons;
}
