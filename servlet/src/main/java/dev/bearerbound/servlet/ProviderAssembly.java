package dev.bearerbound.servlet;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.internal.provider.PathPattern;
import dev.bearerbound.internal.provider.Provider;
import dev.bearerbound.internal.provider.Providers;
import dev.bearerbound.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Joins what the filters, the setup servlets and the settings each say of a provider. */
final class ProviderAssembly {
  private static final Settings.ProviderSettings UNSET =
      new Settings.ProviderSettings(List.of(), List.of(), null, null);

  private ProviderAssembly() {}

  /** Takes the paths of the setup servlets by provider. */
  static Providers of(
      Settings settings, Collection<FilterRule> rules, Map<String, String> setupPaths) {
    Set<String> names = new TreeSet<>();
    rules.forEach(rule -> names.add(rule.provider()));
    settings
        .providers()
        .forEach(
            (name, given) -> {
              if (!given.paths().isEmpty()) {
                names.add(name);
              }
            });
    requireAmong(names, setupPaths.keySet(), "A setup servlet");
    if (names.isEmpty()) {
      names.add(
          Provider.DEFAULT); // For an application that only issues tokens for others to verify.
    }
    requireAmong(names, settings.providers().keySet(), "A setting");
    requireAmong(names, settings.hooks().tokenValidators().keySet(), "A token validator");

    List<Provider> providers = new ArrayList<>();
    for (String name : names) {
      Settings.ProviderSettings given = settings.providers().getOrDefault(name, UNSET);
      Set<PathPattern> patterns = new LinkedHashSet<>();
      Set<String> scopes = new LinkedHashSet<>();
      for (FilterRule rule : rules) {
        if (rule.provider().equals(name)) {
          patterns.addAll(rule.patterns());
          scopes.addAll(rule.scopes());
        }
      }
      given.paths().forEach(path -> patterns.add(new PathPattern(path)));
      scopes.addAll(given.scopes());
      providers.add(
          new Provider(
              name,
              List.copyOf(patterns),
              scopes,
              setupPaths.get(name),
              given.displayName(),
              given.documentation()));
    }
    return new Providers(providers);
  }

  private static void requireAmong(Set<String> providers, Set<String> named, String who) {
    for (String name : named) {
      if (!providers.contains(name)) {
        String parameter =
            name.equals(Provider.DEFAULT)
                ? "no init-param provider"
                : "<init-param><param-name>provider</param-name><param-value>"
                    + name
                    + "</param-value></init-param>";
        throw new ConfigurationException(
            "%s is for the provider \"%s\", which no filter names (they name %s). Correct the name, or map a BearerAuthFilter with %s."
                .formatted(
                    who,
                    name,
                    providers.isEmpty() ? "none" : String.join(", ", providers),
                    parameter));
      }
    }
  }
}
