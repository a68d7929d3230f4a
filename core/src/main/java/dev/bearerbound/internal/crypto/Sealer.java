package dev.bearerbound.internal.crypto;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;

/**
 * Seals values under the server's keys: a format byte, the key's id, a salt, then AES-256-GCM.
 *
 * <p>Each value has a key of its own, derived from its salt. Strangers can make the server seal, so
 * one key with random nonces could be driven past the 2^32 uses that GCM allows it.
 */
public final class Sealer {
  private static final byte FORMAT = 1;
  private static final int SALT_LENGTH = 16;
  private static final int HEAD_LENGTH = 1 + Generation.ID_LENGTH + SALT_LENGTH;

  private final Keys keys;
  private final Function<Generation, Secret> purpose;

  /** Uses, of each generation, the key that {@code purpose} picks. */
  public Sealer(Keys keys, Function<Generation, Secret> purpose) {
    this.keys = keys;
    this.purpose = purpose;
  }

  public byte[] seal(byte[] plain, Context context) {
    return seal(keys.ring().current(), plain, context);
  }

  public byte[] seal(Generation generation, byte[] plain, Context context) {
    byte[] head =
        ByteBuffer.allocate(HEAD_LENGTH)
            .put(FORMAT)
            .put(HexFormat.of().parseHex(generation.id()))
            .put(Randomness.bytes(SALT_LENGTH))
            .array();
    byte[] body = keyOf(generation, head).encrypt(plain, context);
    return ByteBuffer.allocate(HEAD_LENGTH + body.length).put(head).put(body).array();
  }

  /** Empty unless a key that is not retired sealed exactly these bytes for this context. */
  public Optional<byte[]> open(byte[] sealed, Context context) {
    if (sealed.length < HEAD_LENGTH || sealed[0] != FORMAT) {
      return Optional.empty();
    }
    return keys.find(HexFormat.of().formatHex(sealed, 1, 1 + Generation.ID_LENGTH))
        .map(generation -> keyOf(generation, Arrays.copyOf(sealed, HEAD_LENGTH)))
        .flatMap(
            key -> key.decrypt(Arrays.copyOfRange(sealed, HEAD_LENGTH, sealed.length), context));
  }

  private Secret keyOf(Generation generation, byte[] head) {
    return purpose.apply(generation).derive(Context.of("seal").and(head));
  }
}
