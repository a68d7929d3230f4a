package dev.bearerbound.internal.settings;

import dev.bearerbound.config.ConfigurationException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Finds settings among environment variables. Other {@code OAUTH_} names are other software's. */
final class Environment {
  private Environment() {}

  static String variable(String name) {
    return name.replaceAll("(?<=[a-z])(?=[A-Z])|[.-]", "_").toUpperCase(Locale.ROOT);
  }

  /** The settings that speak of no provider or client. */
  static List<Given> plain(Map<String, String> variables) {
    List<Given> found = new ArrayList<>();
    for (Setting<?> setting : Setting.ALL) {
      String variable = variable(setting.pattern());
      String value = variables.get(variable);
      if (value != null && !setting.isLabelled()) {
        found.add(new Given(new Name(setting, ""), value, origin(variable)));
      }
    }
    return found;
  }

  /**
   * The settings of providers and clients.
   *
   * @param knownLabels for a family of settings, the labels as other sources spell them
   */
  static List<Given> labelled(
      Map<String, String> variables, Function<String, List<String>> knownLabels) {
    Map<Name, Given> found = new HashMap<>();
    new TreeMap<>(variables)
        .forEach(
            (variable, value) ->
                name(variable, knownLabels)
                    .map(name -> new Given(name, value, origin(variable)))
                    .filter(Given::counts)
                    .ifPresent(given -> given.addTo(found)));
    return List.copyOf(found.values());
  }

  private static Optional<Name> name(String variable, Function<String, List<String>> knownLabels) {
    for (String family : List.of(Setting.PROVIDER, Setting.CLIENT)) {
      String start = variable(family.substring(0, family.indexOf('<')));
      if (!variable.startsWith(start)) {
        continue;
      }
      String rest = variable.substring(start.length());
      for (Setting<?> setting : Setting.ALL) {
        if (setting.pattern().startsWith(family)) {
          String end = "_" + variable(setting.pattern().substring(family.length()));
          String label = rest.endsWith(end) ? rest.substring(0, rest.length() - end.length()) : "";
          if (Name.isLabel(label)) {
            return Optional.of(
                new Name(setting, spell(label, knownLabels.apply(family), variable)));
          }
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A variable's name keeps neither case nor hyphens, so other sources say which label it means.
   */
  private static String spell(String label, List<String> known, String variable) {
    List<String> alike =
        known.stream()
            .filter(other -> Misspelling.squash(other).equals(Misspelling.squash(label)))
            .distinct()
            .toList();
    if (alike.size() > 1) {
      throw new ConfigurationException(
          "The %s could mean any of %s. Rename them so that their letters or digits differ."
              .formatted(origin(variable), alike));
    }
    return alike.isEmpty() ? label.toLowerCase(Locale.ROOT).replace('_', '-') : alike.get(0);
  }

  private static String origin(String variable) {
    return "environment variable " + variable;
  }
}
