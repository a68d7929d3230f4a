package dev.bearerbound.store;

import java.util.regex.Pattern;

/**
 * The name of a record. Both parts are safe as file names on every system.
 *
 * @param kind the sort of record, such as {@code grant}: 1 to 32 lower-case letters
 * @param id 2 to 64 lower-case hexadecimal digits, random or a hash
 */
public record RecordKey(String kind, String id) {
  private static final Pattern KIND = Pattern.compile("[a-z]{1,32}");
  private static final Pattern ID = Pattern.compile("[0-9a-f]{2,64}");

  /**
   * Checks both parts.
   *
   * @param kind the sort of record
   * @param id its id
   * @throws IllegalArgumentException if either has another form
   */
  public RecordKey {
    if (!KIND.matcher(kind).matches() || !ID.matcher(id).matches()) {
      throw new IllegalArgumentException(
          "A record key is lower-case letters and hexadecimal digits");
    }
  }

  @Override
  public String toString() {
    return kind + "/" + id;
  }
}
