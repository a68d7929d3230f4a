package dev.bearerbound.internal.cli;

import dev.bearerbound.internal.server.Parts;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.store.Stores;
import dev.bearerbound.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Moves a file store to PostgreSQL. */
@Command(name = "store", description = "Copy the file store to PostgreSQL.")
final class StoreCommand {
  private final Options options;

  StoreCommand(Options options) {
    this.options = options;
  }

  @Command(
      name = "copy",
      description = {
        "Make a PostgreSQL database equal to the file store, and verify it.",
        "Run it beside the server, stop the server, and run it again: changed records are replaced"
            + " and revoked ones removed. Then start the server with oauth.store=jdbc and the same"
            + " key file. The files are not changed.",
        ""
      })
  void copy(
      @Option(
              names = "--to",
              required = true,
              paramLabel = "JDBC_URL",
              description = "Such as jdbc:postgresql://host/database.")
          String url,
      @Option(
              names = "--overwrite",
              description =
                  "Copy even if a server has changed the database, and undo those changes.")
          boolean overwrite) {
    Installation installation = Installation.find(options);
    if (installation.storeKind().equals("jdbc")) {
      throw Exit.REFUSED.because(
          "The server uses PostgreSQL already, so any files that it left are out of date.");
    }
    try (Parts parts = installation.open();
        Store target = open(url, installation.settings().storage().jdbc())) {
      CopyClaim claim = new CopyClaim(target, parts.storage().keys().ring().fingerprint());
      new StoreCopy(parts.storage().store(), target, options.output()).run(claim, overwrite);
    }
  }

  private static Store open(String url, Settings.Jdbc login) {
    if (!url.startsWith("jdbc:postgresql:")) {
      throw Exit.USAGE.because("--to must look like jdbc:postgresql://host:5432/database.");
    }
    return Stores.openJdbc(new Settings.Jdbc(null, url, login.user(), login.password()));
  }
}
