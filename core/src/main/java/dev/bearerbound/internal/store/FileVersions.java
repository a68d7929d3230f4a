package dev.bearerbound.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * A record's version is its file's modification time in microseconds, so that one {@code stat}
 * reads it. Writers set that time themselves, each time higher, whatever the clock says.
 */
final class FileVersions {
  /** FAT, the coarsest file system, keeps two seconds. */
  private static final long LARGEST_STEP = TimeUnit.SECONDS.toMicros(10);

  private FileVersions() {}

  static long of(Path file) throws IOException {
    return Files.getLastModifiedTime(file).to(TimeUnit.MICROSECONDS);
  }

  /**
   * Gives a file a version above another, and near the present if that is above it. It reads back
   * what the file system kept, and takes larger steps where that rounds the time down.
   */
  static long raise(Path file, long above, Instant now) throws IOException {
    long present = FileTime.from(now).to(TimeUnit.MICROSECONDS);
    for (long step = 1; step <= LARGEST_STEP; step *= 10) {
      long wanted = Math.max(present, above + step);
      Files.setLastModifiedTime(file, FileTime.from(wanted, TimeUnit.MICROSECONDS));
      long kept = of(file);
      if (kept > above) {
        return kept;
      }
    }
    throw new IOException("The file system does not keep the modification time of " + file);
  }
}
