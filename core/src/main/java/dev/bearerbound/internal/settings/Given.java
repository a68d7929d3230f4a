package dev.bearerbound.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.config.ConfigurationException;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A value as one source gave it, without the spaces and quotes around it.
 *
 * @param origin where a person would go to change it
 */
record Given(Name name, String text, String origin) {
  static final String CODE = "set in code";

  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{[^{}]+}");

  Given {
    text = Typing.trim(text);
    text = name.setting().isSecret() ? text : Typing.unquote(text);
  }

  /** Adds this to the values of its source, where neither of two would be the stronger. */
  void addTo(Map<Name, Given> source) {
    Given first = source.putIfAbsent(name, this);
    if (first != null) {
      throw new ConfigurationException(
          "%s is given twice (%s; %s). Remove one of them.".formatted(name, first.origin, origin));
    }
  }

  boolean counts() {
    return !text.isEmpty() || name.setting().readsEmpty();
  }

  boolean isFromCode() {
    return origin.equals(CODE);
  }

  <T> T read(Setting<T> setting) {
    // Left as it is, it would become a folder's name, or a secret that anyone can guess.
    if (setting.isSecret()
        ? PLACEHOLDER.matcher(text).matches()
        : PLACEHOLDER.matcher(text).find()) {
      throw wrong("holds a ${...} that nothing has filled in; define that, or write the value");
    }
    if (!UTF_8.newEncoder().canEncode(text)) {
      throw wrong("holds half of a Unicode character; type it again");
    }
    try {
      return setting.form().apply(text);
    } catch (IllegalArgumentException e) {
      // The cause is left out, since a parser's own message may quote the value.
      throw wrong(String.valueOf(e.getMessage()));
    }
  }

  ConfigurationException wrong(String rule) {
    return new ConfigurationException(this + " " + rule + ".");
  }

  /** The name and the origin. */
  String where() {
    return name + " (" + origin + ")";
  }

  /** The name, the value unless it is secret, and the origin. */
  @Override
  public String toString() {
    return name.setting().isHidden()
        ? where()
        : name + " = " + Typing.show(text) + " (" + origin + ")";
  }
}
