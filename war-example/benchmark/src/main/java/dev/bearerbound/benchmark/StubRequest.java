package dev.bearerbound.benchmark;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.MappingMatch;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** GET /api/read with a token. Any method that is not written out here throws. */
final class StubRequest extends HttpServletRequestWrapper implements HttpServletMapping {
  private static final String PATH = "/api/read";
  private static final HttpServletRequest UNUSABLE = unusable(HttpServletRequest.class);

  private final String authorization;
  private final Map<String, Object> attributes = new HashMap<>(4);

  StubRequest(String authorization) {
    super(UNUSABLE);
    this.authorization = authorization;
  }

  static <T> T unusable(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              throw new UnsupportedOperationException("The benchmark does not expect " + method);
            }));
  }

  @Override
  public String getMethod() {
    return "GET";
  }

  @Override
  public @Nullable String getHeader(String name) {
    return name.equalsIgnoreCase("Authorization") ? authorization : null;
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    String value = getHeader(name);
    return Collections.enumeration(value == null ? List.of() : List.of(value));
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return attributes.get(name);
  }

  @Override
  public void setAttribute(String name, Object value) {
    attributes.put(name, value);
  }

  @Override
  public DispatcherType getDispatcherType() {
    return DispatcherType.REQUEST;
  }

  @Override
  public String getServletPath() {
    return PATH;
  }

  @Override
  public @Nullable String getPathInfo() {
    return null;
  }

  @Override
  public HttpServletMapping getHttpServletMapping() {
    return this;
  }

  @Override
  public String getMatchValue() {
    return PATH.substring(1);
  }

  @Override
  public String getPattern() {
    return PATH;
  }

  @Override
  public String getServletName() {
    return PATH;
  }

  @Override
  public MappingMatch getMappingMatch() {
    return MappingMatch.EXACT;
  }
}
