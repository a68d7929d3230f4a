package dev.bearerbound;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The name and type of one value in a {@link BearerSession}. Immutable: keep it in a constant.
 *
 * @param <T> the value's type
 */
public final class SessionAttribute<T> {
  private final String name;
  private final Type type;
  private final @Nullable Duration ttl;

  private SessionAttribute(String name, Type type, @Nullable Duration ttl) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("A session attribute needs a name");
    }
    this.name = name;
    this.type = requireNonNull(type, "type");
    this.ttl = ttl;
  }

  /**
   * Names an attribute of a plain class.
   *
   * @param <T> the value's type
   * @param name the name under which the value is stored
   * @param type the value's class
   * @return the attribute
   */
  public static <T> SessionAttribute<T> of(String name, Class<T> type) {
    return new SessionAttribute<>(name, type, null);
  }

  /**
   * Names an attribute of a generic type: {@code of("tags", new TypeOf<List<String>>() {})}.
   *
   * @param <T> the value's type
   * @param name the name under which the value is stored
   * @param type an anonymous subclass that captures the type
   * @return the attribute
   */
  public static <T> SessionAttribute<T> of(String name, TypeOf<T> type) {
    if (!(type.getClass().getGenericSuperclass() instanceof ParameterizedType captured)) {
      throw new IllegalArgumentException("Name the type, as in new TypeOf<List<String>>() {}");
    }
    return new SessionAttribute<>(name, captured.getActualTypeArguments()[0], null);
  }

  /**
   * Gives the value a life of its own, counted from each write.
   *
   * @param ttl a positive duration
   * @return a copy of this attribute with that life
   */
  public SessionAttribute<T> withTtl(Duration ttl) {
    if (ttl.isNegative() || ttl.isZero()) {
      throw new IllegalArgumentException("The life of attribute \"" + name + "\" must be positive");
    }
    return new SessionAttribute<>(name, type, ttl);
  }

  /** {@return the name under which the value is stored} */
  public String name() {
    return name;
  }

  /** {@return the value's type} */
  public Type type() {
    return type;
  }

  /** {@return the value's own life, if it has one} */
  public Optional<Duration> ttl() {
    return Optional.ofNullable(ttl);
  }

  @Override
  public String toString() {
    return name + ": " + type.getTypeName();
  }

  /**
   * Captures a generic type when it is subclassed.
   *
   * @param <T> the captured type
   */
  @SuppressWarnings("UnusedTypeParameter") // Read by reflection.
  public abstract static class TypeOf<T> {
    /** For the anonymous subclass. */
    protected TypeOf() {}
  }
}
