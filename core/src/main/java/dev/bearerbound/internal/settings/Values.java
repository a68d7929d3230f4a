package dev.bearerbound.internal.settings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The strongest value of each setting. Only that one is read, so a stronger source can put right a
 * wrong value in a WAR that the operator cannot edit.
 */
final class Values {
  private final Map<String, Given> byName = new TreeMap<>();

  /** Takes the sources from the weakest to the strongest. */
  Values(List<List<Given>> sources) {
    sources.stream()
        .flatMap(List::stream)
        .filter(Given::counts)
        .forEach(given -> byName.put(given.name().toString(), given));
  }

  <T> Optional<T> get(Setting<T> setting) {
    return get(setting, "");
  }

  <T> Optional<T> get(Setting<T> setting, String label) {
    return given(setting, label).map(given -> given.read(setting));
  }

  Optional<Given> given(Setting<?> setting) {
    return given(setting, "");
  }

  Optional<Given> given(Setting<?> setting, String label) {
    return Optional.ofNullable(byName.get(setting.name(label)));
  }

  /** A setting for a message, whether or not it was given. */
  String describe(Setting<?> setting) {
    return given(setting).map(Given::toString).orElse("the default of " + setting.pattern());
  }

  List<Given> all() {
    return List.copyOf(byName.values());
  }

  /** The providers or the clients that some value speaks of. */
  List<String> labels(String family) {
    return byName.values().stream()
        .map(Given::name)
        .filter(name -> name.isIn(family))
        .map(Name::label)
        .distinct()
        .toList();
  }
}
