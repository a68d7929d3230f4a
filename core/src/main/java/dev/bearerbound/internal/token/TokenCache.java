package dev.bearerbound.internal.token;

import dev.bearerbound.internal.record.IdleCache;
import org.jspecify.annotations.Nullable;

/** Remembers what verified tokens say, so that each costs one signature check. Thread-safe. */
public final class TokenCache<V> {
  private static final int KEY_LENGTH = 24;

  /** The text is compared in constant time, so it is not the cache's key. */
  private record Entry<V>(String text, V value) {}

  private final IdleCache<Entry<V>> entries = new IdleCache<>(16);

  public @Nullable V get(String text) {
    Entry<V> hit = text.length() < KEY_LENGTH ? null : entries.get(keyOf(text));
    return hit != null && isEqual(hit.text, text) ? hit.value : null;
  }

  /** Takes about how many bytes the value needs. */
  public void put(String text, V value, int bytes) {
    entries.put(keyOf(text), new Entry<>(text, value), text.length() + bytes);
  }

  /** Drops what has been idle, also when no request comes. */
  public void cleanUp() {
    entries.cleanUp();
  }

  private static String keyOf(String text) {
    return text.substring(text.length() - KEY_LENGTH);
  }

  /** In constant time like {@code MessageDigest.isEqual}, but with no copy into bytes. */
  private static boolean isEqual(String one, String other) {
    if (one.length() != other.length()) {
      return false;
    }
    int difference = 0;
    for (int i = 0; i < one.length(); i++) {
      difference |= one.charAt(i) ^ other.charAt(i);
    }
    return difference == 0;
  }
}
