package dev.bearerbound.servlet;

import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.grant.Access;
import jakarta.servlet.ServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * A request's verified token. It is a request attribute, so it follows the request to any thread.
 */
record Admission(Gatekeeper gatekeeper, Access access, Trace trace) {
  private static final String ATTRIBUTE = "dev.bearerbound.admission";

  static @Nullable Admission of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Admission admission ? admission : null;
  }

  void attachTo(ServletRequest request) {
    request.setAttribute(ATTRIBUTE, this);
  }

  @Override
  public String toString() {
    return access.toString();
  }
}
