package dev.bearerbound.internal.text;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/** Sets of scopes, roles and the like, which keep the order that they were given in. */
public final class OrderedSets {
  private OrderedSets() {}

  /** An unmodifiable copy. Small, since the caches hold several for each token. */
  public static Set<String> copyOf(Collection<String> texts) {
    return switch (texts.size()) {
      case 0 -> Collections.emptySet();
      case 1 -> Collections.singleton(texts.iterator().next());
      default -> Collections.unmodifiableSet(new LinkedHashSet<>(texts));
    };
  }
}
