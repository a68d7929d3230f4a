package dev.bearerbound.servlet;

import dev.bearerbound.BearerToken;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Refusal;
import dev.bearerbound.internal.protocol.Scopes;
import dev.bearerbound.internal.provider.PathPattern;
import jakarta.servlet.FilterRegistration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What one filter demands, and where. */
record FilterRule(
    String provider,
    List<PathPattern> patterns,
    Set<String> scopes,
    Set<String> roles,
    Set<String> exceptMethods,
    @Nullable String realm) {
  private static final List<String> PARAMETERS =
      List.of("provider", "scopes", "roles", "exceptMethods", "realm");
  private static final Set<String> METHODS =
      Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "QUERY");

  static FilterRule of(FilterRegistration filter, List<PathPattern> patterns) {
    InitParams params = new InitParams("filter", filter);
    params.allowOnly(PARAMETERS);
    String realm = params.text("realm");
    if (realm != null && !realm.matches("[ -~&&[^\"\\\\]]{1,200}")) {
      throw params.wrong("realm", "must be ASCII with no quote or backslash");
    }
    Set<String> methods = new HashSet<>();
    params.words("exceptMethods").forEach(method -> methods.add(method.toUpperCase(Locale.ROOT)));
    if (!METHODS.containsAll(methods)) {
      throw params.wrong("exceptMethods", "must list methods of " + new TreeSet<>(METHODS));
    }
    Set<String> scopes = params.words("scopes");
    if (!scopes.stream().allMatch(Scopes::isDeclarable)) {
      throw params.wrong(
          "scopes", "must be ASCII words with no quote or backslash, and not openid");
    }
    return new FilterRule(
        params.provider(), patterns, scopes, params.words("roles"), methods, realm);
  }

  static Refusal lacksScopes(Set<String> needed) {
    return ErrorCode.INSUFFICIENT_SCOPE.because(
        "The token needs the scopes: " + String.join(" ", needed));
  }

  boolean covers(String path) {
    return patterns.stream().anyMatch(pattern -> pattern.matches(path));
  }

  boolean appliesTo(String method) {
    return !exceptMethods.contains(method);
  }

  boolean isMetByScopesOf(BearerToken token) {
    for (String scope : scopes) {
      if (!token.hasScopes(scope)) {
        return false;
      }
    }
    return true;
  }

  /** Null when the token is enough. */
  @Nullable Refusal check(String method, BearerToken token) {
    if (!appliesTo(method)) {
      return null;
    }
    if (!isMetByScopesOf(token)) {
      return lacksScopes(scopes);
    }
    if (!roles.isEmpty() && Collections.disjoint(roles, token.roles())) {
      return ErrorCode.INSUFFICIENT_SCOPE
          .because("The grant lacks the role that this needs")
          .withDetail("one of " + roles);
    }
    return null;
  }
}
