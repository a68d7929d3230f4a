package dev.bearerbound.internal.settings;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A name that is known to be a setting's.
 *
 * @param label the provider or client that it speaks of; empty for other settings
 */
record Name(Setting<?> setting, String label) {
  static final String LABEL_RULE = "up to 64 letters, digits, hyphens and underscores";

  private static final Pattern LABEL = Pattern.compile("[A-Za-z0-9_-]{1,64}");

  static Optional<Name> parse(String text) {
    List<String> parts = List.of(text.split("\\.", -1));
    String label = parts.size() == 4 && isLabel(parts.get(2)) ? parts.get(2) : "";
    return Setting.ALL.stream()
        .filter(setting -> !setting.isLabelled() || !label.isEmpty())
        .filter(setting -> setting.name(label).equals(text))
        .findFirst()
        .map(setting -> new Name(setting, setting.isLabelled() ? label : ""));
  }

  static boolean isLabel(String text) {
    return LABEL.matcher(text).matches();
  }

  /** Whether this is a setting of a {@link Setting#PROVIDER} or of a {@link Setting#CLIENT}. */
  boolean isIn(String family) {
    return setting.pattern().startsWith(family);
  }

  @Override
  public String toString() {
    return setting.name(label);
  }
}
