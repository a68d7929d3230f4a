package dev.bearerbound.servlet;

import dev.bearerbound.BearerToken;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** Answers the Servlet API's own questions about the caller from the token. */
final class AuthenticatedRequest extends HttpServletRequestWrapper {
  private record Subject(String name) implements Principal {
    @Override
    public String getName() {
      return name;
    }
  }

  private final HttpServletResponse response;
  private final BearerToken token;

  private AuthenticatedRequest(
      HttpServletRequest request, HttpServletResponse response, BearerToken token) {
    super(request);
    this.response = response;
    this.token = token;
  }

  static HttpServletRequest around(
      HttpServletRequest request, HttpServletResponse response, BearerToken token) {
    return request instanceof AuthenticatedRequest wrapped && wrapped.token.equals(token)
        ? request
        : new AuthenticatedRequest(request, response, token);
  }

  @Override
  public Principal getUserPrincipal() {
    return new Subject(token.subject());
  }

  @Override
  public String getRemoteUser() {
    return token.subject();
  }

  /** Servlet specification, section 13.3: {@code *} is no role, and {@code **} is anyone's. */
  @Override
  public boolean isUserInRole(@Nullable String role) {
    return role != null && !role.equals("*") && (role.equals("**") || token.roles().contains(role));
  }

  @Override
  public String getAuthType() {
    return "Bearer";
  }

  /** The container's own would hand the unwrapped request to the other thread. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, response);
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    if (!isAsyncSupported()) {
      throw new IllegalStateException(
          "This request cannot be async. Add <async-supported>true</async-supported> to the servlet"
              + " and to every filter before it, each BearerAuthFilter included.");
    }
    return super.startAsync(request, response);
  }
}
