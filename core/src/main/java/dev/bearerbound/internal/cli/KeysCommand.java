package dev.bearerbound.internal.cli;

import dev.bearerbound.internal.crypto.Generation;
import dev.bearerbound.internal.crypto.KeyFile;
import dev.bearerbound.internal.crypto.KeyRing;
import dev.bearerbound.internal.grant.GrantSummary;
import dev.bearerbound.internal.server.Parts;
import dev.bearerbound.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists, adds and retires the server's keys. */
@Command(name = "keys", description = "List, rotate and retire the server's keys.")
final class KeysCommand {
  /** A running server looks at the key file once a second. */
  private static final Duration UNTIL_NOTICED = Duration.ofMillis(1200);

  private final Options options;

  KeysCommand(Options options) {
    this.options = options;
  }

  @Command(name = "list", description = "List the keys, oldest first. It prints no secret.")
  void list() {
    KeyRing ring = Installation.find(options).keyFile().read();
    options.output().table("keys", ring.generations().stream().map(key -> row(ring, key)));
  }

  @Command(
      name = "rotate",
      description = {
        "Add a key, which signs and seals from now on.",
        "All that the older keys made goes on working. The server needs no restart.",
        ""
      })
  void rotate() {
    Installation installation = Installation.find(options);
    installation.requireServersUser();
    Instant now = options.around().clock().instant();
    KeyRing ring =
        installation.keyFile().update(old -> old.rotated(old.current().signing().algorithm(), now));
    options.output().result(row(ring, ring.current()));
    options.output().note("Back up " + installation.keyFile().path() + ": new tokens need it.");
  }

  @Command(
      name = "retire",
      description = {
        "Remove an old key, and with it every token that it made.",
        "Without --yes it only says what would stop working.",
        ""
      })
  void retire(
      @Parameters(paramLabel = "ID", description = "A key's id, from 'keys list'.") String id,
      @Option(names = "--yes", description = "Do it.") boolean yes) {
    Installation installation = Installation.find(options);
    KeyFile file = installation.keyFile();
    Output output = options.output();
    try (Parts parts = installation.open()) {
      Instant replaced = explain(file.read(), id);
      if (!yes) {
        throw Exit.REFUSED.because(
            "Grants old enough to hold such a token: %s. Nothing was changed; add --yes to retire the key."
                .formatted(grantsMadeBy(replaced, parts)));
      }
      rewrap(parts);
      file.update(ring -> without(ring, id));
    }
    options.around().pause().accept(UNTIL_NOTICED);
    output.result(new Output.Row().text("retired", id));
  }

  /** Says what will stop working, and gives the time at which the key stopped being current. */
  private Instant explain(KeyRing ring, String id) {
    int place = ring.generations().stream().map(Generation::id).toList().indexOf(id);
    Instant replaced = without(ring, id).generations().get(place).createdAt();
    Output output = options.output();
    output.note(
        "Without key %s, all that was issued from %s to %s will stop working:"
            .formatted(
                id,
                ring.generations().get(place).createdAt().truncatedTo(ChronoUnit.SECONDS),
                replaced.truncatedTo(ChronoUnit.SECONDS)));
    output.note("- static tokens, access tokens, refresh tokens, codes, flows and setup links.");
    output.note("- A client with no later token must connect again, and loses its session.");
    output.note("Client ids, client secrets and shared sessions go on working.");
    return replaced;
  }

  private long grantsMadeBy(Instant time, Parts parts) {
    Output output = options.output();
    Progress progress = output.progress("Reading grants");
    try (Stream<GrantSummary> grants =
        parts.grants().list(failure -> output.note(String.valueOf(failure.getMessage())))) {
      return grants
          .peek(grant -> progress.step())
          .filter(grant -> !grant.createdAt().isAfter(time))
          .count();
    }
  }

  private void rewrap(Parts parts) {
    try {
      parts.sharedSessions().rewrap(options.output().progress("Rewrapping shared sessions")::step);
    } catch (StoreException e) {
      options.output().note(String.valueOf(e.getMessage()));
      throw Exit.UNAVAILABLE.because("The key is kept, since a shared session may still need it.");
    }
  }

  private static KeyRing without(KeyRing ring, String id) {
    try {
      return ring.without(id);
    } catch (IllegalArgumentException e) {
      throw Exit.REFUSED.because(e.getMessage() + ".");
    }
  }

  private static Output.Row row(KeyRing ring, Generation key) {
    return new Output.Row()
        .text("keyId", key.id())
        .text("algorithm", key.signing().algorithm())
        .time("createdAt", key.createdAt())
        .flag("current", key.id().equals(ring.current().id()));
  }
}
