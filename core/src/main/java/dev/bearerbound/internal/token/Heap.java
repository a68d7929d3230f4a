package dev.bearerbound.internal.token;

/** Sizes the caches. */
public final class Heap {
  /** A larger heap does not make them larger. */
  private static final long COUNTED = 4L << 30;

  private Heap() {}

  /** So many bytes are one part in {@code parts} of the heap. */
  public static long share(int parts) {
    return Math.min(Runtime.getRuntime().maxMemory(), COUNTED) / parts;
  }
}
