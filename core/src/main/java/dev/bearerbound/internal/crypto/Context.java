package dev.bearerbound.internal.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.internal.text.Sha256;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * What a MAC, hash or ciphertext is for. Each part is preceded by its length, so that no two lists
 * of parts give the same bytes.
 */
public final class Context {
  private final byte[] bytes;

  private Context(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Context of(String purpose, String... parts) {
    Context context = new Context(new byte[0]).and(purpose.getBytes(UTF_8));
    for (String part : parts) {
      context = context.and(part.getBytes(UTF_8));
    }
    return context;
  }

  public Context and(byte[] part) {
    return new Context(
        ByteBuffer.allocate(bytes.length + Integer.BYTES + part.length)
            .put(bytes)
            .putInt(part.length)
            .put(part)
            .array());
  }

  /** A 128-bit hash in hexadecimal, to name a record without giving away the parts. */
  public String recordId() {
    return HexFormat.of().formatHex(Sha256.of(bytes), 0, 16);
  }

  byte[] bytes() {
    return bytes;
  }
}
