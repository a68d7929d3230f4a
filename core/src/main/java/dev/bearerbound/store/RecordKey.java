package dev.bearerbound.store;

import java.util.function.IntPredicate;

/**
 * The name of a record. Both parts are safe as file names on every system.
 *
 * @param kind the sort of record, such as {@code grant}: 1 to 32 lower-case letters
 * @param id 2 to 64 lower-case hexadecimal digits, random or a hash
 */
public record RecordKey(String kind, String id) {

  /**
   * Checks both parts.
   *
   * @param kind the sort of record
   * @param id its id
   * @throws IllegalArgumentException if either has another form
   */
  public RecordKey {
    if (!isMadeOf(kind, 1, 32, c -> c >= 'a' && c <= 'z')
        || !isMadeOf(id, 2, 64, c -> (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f'))) {
      throw new IllegalArgumentException(
          "A record key is lower-case letters and hexadecimal digits");
    }
  }

  @Override
  public String toString() {
    return kind + "/" + id;
  }

  private static boolean isMadeOf(String text, int shortest, int longest, IntPredicate allowed) {
    for (int i = 0; i < text.length(); i++) {
      if (!allowed.test(text.charAt(i))) {
        return false;
      }
    }
    return text.length() >= shortest && text.length() <= longest;
  }
}
