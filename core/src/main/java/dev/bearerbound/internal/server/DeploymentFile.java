package dev.bearerbound.internal.server;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.internal.files.PrivateFiles;
import dev.bearerbound.internal.protocol.Endpoint;
import dev.bearerbound.internal.provider.Deployment;
import dev.bearerbound.internal.provider.PathPattern;
import dev.bearerbound.internal.provider.Provider;
import dev.bearerbound.internal.provider.Providers;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.internal.text.JsonObject;
import dev.bearerbound.internal.text.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What the server leaves in its data folder for the command line. It holds no secret.
 *
 * @param settings by name, those that the command line needs
 */
public record DeploymentFile(Map<String, String> settings, Deployment deployment) {
  public static final String NAME = "deployment.json";
  private static final int FORMAT = 1;

  /** Throws {@link MalformedException} for a file that this version cannot read. */
  public static DeploymentFile read(Path dataDir) throws IOException {
    JsonObject json = JsonObject.parse(Files.readAllBytes(dataDir.resolve(NAME)));
    if (json.number("format") != FORMAT) {
      throw new MalformedException("its format is that of a newer version of Bearerbound");
    }
    Providers providers =
        new Providers(json.objects("providers").stream().map(DeploymentFile::provider).toList());
    String contextPath = requireNonNullElse(json.optionalText("contextPath"), "");
    return new DeploymentFile(
        json.textMap("settings"), new Deployment(contextPath, providers, Set.of()));
  }

  static void write(Settings settings, Deployment deployment) {
    JsonObject json =
        new JsonObject()
            .put("format", FORMAT)
            .put("contextPath", deployment.contextPath())
            .putObject("settings", settingsOf(settings))
            .putObjects(
                "providers",
                deployment.providers().all().stream().map(DeploymentFile::toJson).toList());
    try {
      PrivateFiles.createDirectories(settings.dataDir());
      PrivateFiles.write(settings.dataDir().resolve(NAME), json.toBytes());
    } catch (IOException e) {
      throw new ConfigurationException(
          "The folder "
              + settings.dataDir()
              + " cannot be written ("
              + e
              + "). Set oauth.dataDir to one that can.",
          e);
    }
  }

  private static JsonObject settingsOf(Settings settings) {
    Settings.Storage storage = settings.storage();
    JsonObject json =
        new JsonObject()
            .put("oauth.issuer", settings.issuer() == null ? null : settings.issuer().url())
            .put("oauth.keyFile", shortened(settings.dataDir(), settings.keyFile()))
            .put("oauth.tokenExpiration", settings.tokens().grantLife().toString())
            .put("oauth.sessions.encrypted", String.valueOf(settings.sessions().encrypted()))
            .put("oauth.store", storage.kind().name().toLowerCase(Locale.ROOT));
    for (Endpoint endpoint : Endpoint.values()) {
      json.put("oauth.endpoints." + endpoint.word(), settings.path(endpoint));
    }
    if (storage.kind() == Settings.StoreKind.JDBC) {
      String url = storage.jdbc().url();
      return json.put("oauth.jdbc.url", url == null ? null : withoutSecrets(url))
          .put("oauth.jdbc.user", storage.jdbc().user());
    }
    return json.put("oauth.sessions.dataPath", shortened(settings.dataDir(), storage.dataPath()));
  }

  /** Relative to the data folder where it can be, so that a copy of the folder means the copy. */
  private static String shortened(Path dataDir, Path path) {
    return (path.startsWith(dataDir) ? dataDir.relativize(path) : path).toString();
  }

  /** Keeps only parameters that are known to be no secret. */
  private static String withoutSecrets(String url) {
    String[] halves = url.split("\\?", 2);
    String kept =
        Arrays.stream(halves.length < 2 ? new String[0] : halves[1].split("&"))
            .filter(
                pair ->
                    pair.matches(
                        "(user|currentSchema|ssl|sslmode|sslrootcert|sslcert|sslkey|targetServerType)=.*"))
            .collect(joining("&"));
    return halves[0].replaceFirst("//.*@", "//") + (kept.isEmpty() ? "" : "?" + kept);
  }

  private static JsonObject toJson(Provider provider) {
    String setupPath = provider.setupPath();
    return new JsonObject()
        .put("name", provider.name())
        .put("paths", provider.patterns().stream().map(PathPattern::text).toList())
        .put("scopes", provider.scopes())
        .put("setupPath", "".equals(setupPath) ? "/" : setupPath);
  }

  private static Provider provider(JsonObject json) {
    return new Provider(
        json.text("name"),
        json.texts("paths").stream().map(PathPattern::new).toList(),
        json.textSet("scopes"),
        json.optionalText("setupPath"),
        null,
        null);
  }
}
