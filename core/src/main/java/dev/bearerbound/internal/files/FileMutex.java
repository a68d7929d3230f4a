package dev.bearerbound.internal.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;

/**
 * Excludes other threads, other processes, and other copies of this library in the same JVM. It is
 * not reentrant, and nothing else may open the lock file.
 *
 * <p>POSIX drops a process's lock on a file when <em>any</em> of its descriptors of that file is
 * closed. So a channel is closed only when nobody else in the JVM holds the lock, and under a
 * monitor that keeps others from taking it meanwhile. The monitor is an interned string, since all
 * class loaders share those and none is pinned by them.
 *
 * <p>It polls with {@code tryLock}: the blocking call is aborted by an interrupt, and by the kernel
 * when it takes two processes with several threads each for a deadlock.
 */
public final class FileMutex {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Set<OpenOption> OPTIONS = Set.of(CREATE, WRITE, NOFOLLOW_LINKS);

  /** The lock, until it is closed. */
  public interface Held extends AutoCloseable {
    @Override
    void close();
  }

  private final Path file;
  private final Object monitor;

  /** The file's folder must exist. The file is made when first needed, and never deleted. */
  public FileMutex(Path file) {
    this.file = file;
    this.monitor = ("bearerbound lock " + file.getFileName()).toLowerCase(Locale.ROOT).intern();
  }

  /**
   * Waits for the lock. An interrupt does not end the wait, and stays set.
   *
   * @throws IOException also when another process keeps the lock for ten seconds
   */
  public Held acquire() throws IOException {
    return acquire(PATIENCE);
  }

  Held acquire(Duration patience) throws IOException {
    FileChannel channel = FileChannel.open(file, OPTIONS, PrivateFiles.ownerOnly(file));
    lock(channel, System.nanoTime() + patience.toNanos());
    return () -> close(channel);
  }

  private void lock(FileChannel channel, long deadline) throws IOException {
    boolean interrupted = false;
    synchronized (monitor) {
      try {
        while (!tryLock(channel, deadline)) {
          try {
            monitor.wait(1);
          } catch (InterruptedException e) {
            interrupted = true;
          }
        }
      } catch (IOException e) {
        close(channel);
        throw e;
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }

  private boolean tryLock(FileChannel channel, long deadline) throws IOException {
    try {
      if (channel.tryLock() != null) {
        return true;
      }
    } catch (OverlappingFileLockException heldInThisJvm) {
      // Giving up now would close the channel, and take the lock from its holder.
      return false;
    }
    if (System.nanoTime() - deadline >= 0) {
      throw new IOException("Another process does not release the lock " + file);
    }
    return false;
  }

  private void close(FileChannel channel) {
    synchronized (monitor) {
      try {
        channel.close();
      } catch (IOException e) {
        System.getLogger(FileMutex.class.getName()).log(Level.WARNING, "Cannot close " + file, e);
      }
      monitor.notifyAll();
    }
  }
}
