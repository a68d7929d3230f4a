package dev.bearerbound.config;

import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns session values into JSON and back. The text of an exception that it throws is dropped,
 * since it may quote the value.
 */
public interface SessionCodec {
  /**
   * Writes a value.
   *
   * @param value the value
   * @param type its declared type
   * @return JSON text
   * @throws IOException if the value has no JSON form
   */
  String encode(Object value, Type type) throws IOException;

  /**
   * Reads a value.
   *
   * @param json what {@link #encode} gave, perhaps in an earlier version of the application
   * @param type the type to read; {@code Object} asks for maps, lists, strings, numbers and
   *     booleans
   * @return an instance of that type, or null for JSON's null
   * @throws IOException if the JSON does not fit the type
   */
  @Nullable Object decode(String json, Type type) throws IOException;
}
