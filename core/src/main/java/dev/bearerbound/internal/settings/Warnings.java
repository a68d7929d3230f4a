package dev.bearerbound.internal.settings;

import dev.bearerbound.config.ConfiguredClient;
import dev.bearerbound.internal.settings.Settings.StoreKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** What is allowed, but worth a line at start-up: settings that are risky or have no effect. */
final class Warnings {
  /** As many random letters and digits hold about 128 bits (RFC 6749 section 10.10). */
  private static final int SHORTEST_SECRET = 22;

  private static final Duration LONGEST_GRACE = Duration.ofHours(1);

  private final Settings settings;
  private final Values values;
  private final List<String> lines = new ArrayList<>();

  private Warnings(Settings settings, Values values) {
    this.settings = settings;
    this.values = values;
  }

  static List<String> about(Settings settings, Values values) {
    Warnings warnings = new Warnings(settings, values);
    warnings.access();
    warnings.storage();
    settings.clients().configured().forEach(warnings::client);
    warnings.ignored();
    return warnings.lines;
  }

  private void access() {
    if (settings.anonymous()) {
      add(Setting.ANONYMOUS, "anyone can get a token for a provider that has no setup form");
    }
    if (!settings.tokens().revokeOnReuse()) {
      add(Setting.ON_REUSE, "a grant lives on after its refresh token is seen to be stolen");
    }
    if (settings.tokens().refreshGrace().compareTo(LONGEST_GRACE) > 0) {
      add(Setting.GRACE, "a stolen refresh token works unnoticed for that long");
    }
    if (settings.rateLimit() == 0) {
      add(Setting.RATE_LIMIT, "the browser endpoints have no rate limit");
    }
  }

  private void storage() {
    Settings.Storage storage = settings.storage();
    String shared = "sessions are shared, so the store and the key file open them without a token";
    if (!settings.sessions().encrypted()) {
      add(Setting.ENCRYPTED, "anyone who can read the store can read the sessions");
    }
    if (settings.sessions().keyClaim() != null) {
      add(Setting.KEY_CLAIM, shared);
    }
    if (settings.hooks().sessionKeyResolver() != null) {
      lines.add("Code sets a session-key resolver: " + shared + ".");
    }
    if (storage.kind() == StoreKind.MEMORY) {
      add(Setting.STORE, "every grant and session is lost at a restart");
    }
    if (storage.kind() == StoreKind.JDBC && !storage.flowsInStore()) {
      add(Setting.AUTH_CODE_STORAGE, "a flow and its code work only on the node that began it");
    }
    if (storage.sweepInterval().isZero()) {
      add(Setting.SWEEP_INTERVAL, "expired records stay in the store");
    }
  }

  private void client(ConfiguredClient client) {
    String subject = "The client " + Typing.show(client.id());
    if (client.secret().filter(secret -> secret.length() < SHORTEST_SECRET).isPresent()) {
      lines.add(
          subject + " has a short secret; use " + SHORTEST_SECRET + " or more random characters.");
    }
    if (client.trusted() && !ClientRules.isConfidential(client)) {
      lines.add(
          subject
              + " is trusted but public: whoever holds its redirect URI skips the consent page.");
    }
  }

  private void ignored() {
    StoreKind kind = settings.storage().kind();
    if (kind == StoreKind.CUSTOM) {
      ignored("code sets a store of its own", Setting.STORE);
    }
    if (kind != StoreKind.FILE) {
      ignored("the store is not the file store", Setting.DATA_PATH);
    }
    if (kind != StoreKind.JDBC) {
      ignored(
          "the store is not jdbc",
          Setting.JDBC_DATA_SOURCE,
          Setting.JDBC_URL,
          Setting.JDBC_USER,
          Setting.JDBC_PASSWORD);
    } else if (settings.storage().jdbc().dataSource() != null) {
      ignored("the data source has its own", Setting.JDBC_USER, Setting.JDBC_PASSWORD);
    }
    if (!settings.clients().metadataDocuments()) {
      ignored("oauth.clients.metadataDocuments is off", Setting.METADATA_HOSTS);
    }
    for (Given given : values.all()) {
      if (given.name().setting().isSecret() && Typing.isQuoted(given.text())) {
        lines.add(given.where() + " is in quotes, which count as part of it.");
      }
    }
  }

  private void ignored(String reason, Setting<?>... unused) {
    for (Setting<?> setting : unused) {
      values
          .given(setting)
          .ifPresent(given -> lines.add(given.where() + " is ignored: " + reason + "."));
    }
  }

  private void add(Setting<?> setting, String risk) {
    lines.add(values.describe(setting) + ": " + risk + ".");
  }
}
