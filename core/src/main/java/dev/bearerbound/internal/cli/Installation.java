package dev.bearerbound.internal.cli;

import dev.bearerbound.internal.crypto.KeyFile;
import dev.bearerbound.internal.server.DeploymentFile;
import dev.bearerbound.internal.server.Parts;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.text.MalformedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A server as its data folder describes it. Nothing here makes keys or a store. */
final class Installation {
  private final Options options;
  private final DeploymentFile file;
  private final Settings settings;

  private Installation(Options options, DeploymentFile file, Settings settings) {
    this.options = options;
    this.file = file;
    this.settings = settings;
  }

  /** Only reads. */
  static Installation find(Options options) {
    options.check();
    Path dataDir = options.settings(Map.of()).dataDir();
    DeploymentFile file = read(dataDir);
    Map<String, String> recorded = new HashMap<>(file.settings());
    // Whether there is a database to open is asked when one is needed.
    recorded.remove(DeploymentFile.STORE);
    Installation found = new Installation(options, file, options.settings(recorded));
    if (!found.keyFile().exists()) {
      throw Exit.UNAVAILABLE.because(
          "The key file %s is missing. Restore it; the command line never makes one."
              .formatted(found.keyFile().path()));
    }
    return found;
  }

  Settings settings() {
    return settings;
  }

  KeyFile keyFile() {
    return new KeyFile(settings.keyFile());
  }

  /** The server's own setting. With none, it takes its issuer from loopback requests. */
  @Nullable String recordedIssuer() {
    return file.settings().get("oauth.issuer");
  }

  /** As {@code oauth.store} spells it, or {@code custom}. */
  String storeKind() {
    return file.settings().getOrDefault(DeploymentFile.STORE, "file");
  }

  /** Opens the store. That writes, if only a lock file. */
  Parts open() {
    requireServersUser();
    if (options.jdbcUrl != null && !storeKind().equals("jdbc")) {
      throw Exit.USAGE.because("The server has a " + storeKind() + " store: leave --jdbc-url out.");
    }
    switch (storeKind()) {
      case "file" -> ExistingStore.require(settings.storage().dataPath());
      case "jdbc" -> ExistingStore.require(settings.storage().jdbc());
      default ->
          throw Exit.UNAVAILABLE.because(
              ("The server has a %s store, which no other process can reach, so this command cannot"
                      + " work. The application can use OAuthServer instead.")
                  .formatted(storeKind()));
    }
    return Parts.open(options.settings(file.settings()), file.deployment());
  }

  /**
   * Files are for their owner alone, so one that root wrote would lock the server out. The server's
   * user is known by the file that it writes, since the folder may be a volume that root made.
   */
  void requireServersUser() {
    Path folder = settings.dataDir();
    if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      return;
    }
    try {
      UserPrincipal server = Files.getOwner(folder.resolve(DeploymentFile.NAME));
      if (!server.equals(ownerOfNewFilesIn(folder))) {
        throw Exit.UNAVAILABLE.because(
            ("The data in %s belongs to the user %s, who could not read what this command would"
                    + " write. Run it as that user: sudo -u %2$s java -jar ...")
                .formatted(folder, server.getName()));
      }
    } catch (IOException e) {
      throw Exit.UNAVAILABLE.because(
          "Cannot write to %s (%s). Run this as the server's user.".formatted(folder, e));
    }
  }

  /** Not user.name, which a container's user may lack. */
  private static UserPrincipal ownerOfNewFilesIn(Path folder) throws IOException {
    Path probe = Files.createTempFile(folder, ".probe", null);
    try {
      return Files.getOwner(probe);
    } finally {
      Files.delete(probe);
    }
  }

  private static DeploymentFile read(Path dataDir) {
    Path path = dataDir.resolve(DeploymentFile.NAME);
    try {
      return DeploymentFile.read(dataDir);
    } catch (NoSuchFileException e) {
      throw Exit.UNAVAILABLE.because(
          ("There is no %s. The server writes it when it starts: start the server once, or give its"
                  + " data folder with --data-dir.")
              .formatted(path));
    } catch (AccessDeniedException e) {
      throw Exit.UNAVAILABLE.because("Cannot read " + path + ". Run this as the server's user.");
    } catch (IOException | MalformedException e) {
      throw Exit.UNAVAILABLE.because(
          "Cannot use %s: %s. The server writes it anew when it starts."
              .formatted(path, e.getMessage()));
    }
  }
}
