package dev.bearerbound.servlet;

import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.grant.Access;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * A request's verified token. It is a request attribute, so it follows the request to any thread.
 */
record Admission(Gatekeeper gatekeeper, Access access, Trace trace) {
  private static final String ATTRIBUTE = "dev.bearerbound.admission";

  /**
   * Attributes also follow a dispatch into another application, where this one counts for nothing.
   */
  static @Nullable Admission of(HttpServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Admission admission
            && (!RequestView.isDispatched(request)
                || admission.gatekeeper.host().isOf(request.getServletContext()))
        ? admission
        : null;
  }

  /** The same for a caller that knows its application. */
  static @Nullable Admission by(Host host, HttpServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof Admission admission
            && admission.gatekeeper.host().equals(host)
        ? admission
        : null;
  }

  void attachTo(ServletRequest request) {
    request.setAttribute(ATTRIBUTE, this);
  }

  @Override
  public String toString() {
    return access.toString();
  }
}
