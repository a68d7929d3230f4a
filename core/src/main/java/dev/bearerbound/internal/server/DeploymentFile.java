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
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the server leaves in its data folder for the command line. It holds no secret.
 *
 * @param settings by name, those that the command line needs; paths are in full
 */
public record DeploymentFile(Map<String, String> settings, Deployment deployment) {
  public static final String NAME = "deployment.json";
  public static final String STORE = "oauth.store";
  private static final String KEY_FILE = "oauth.keyFile";
  private static final String DATA_PATH = "oauth.sessions.dataPath";
  private static final int FORMAT = 1;

  /** A host, a port and a database. Anything else before the parameters may be a password. */
  private static final Pattern PLAIN_URL = Pattern.compile("jdbc:postgresql:(//[^/@;]+/)?[^/@;]*");

  /** Throws {@link MalformedException} for a file that this version cannot read. */
  public static DeploymentFile read(Path dataDir) throws IOException {
    JsonObject json = JsonObject.parse(Files.readAllBytes(dataDir.resolve(NAME)));
    if (json.number("format") != FORMAT) {
      throw new MalformedException("its format is that of a newer version of Bearerbound");
    }
    try {
      return fromJson(json, dataDir);
    } catch (IllegalArgumentException | ConfigurationException e) {
      throw new MalformedException("it has a path that is not valid");
    }
  }

  private static DeploymentFile fromJson(JsonObject json, Path dataDir) {
    Providers providers =
        new Providers(json.objects("providers").stream().map(DeploymentFile::provider).toList());
    String contextPath = requireNonNullElse(json.optionalText("contextPath"), "");
    Map<String, String> settings = new HashMap<>(json.textMap("settings"));
    for (String name : List.of(KEY_FILE, DATA_PATH)) {
      settings.computeIfPresent(name, (unused, path) -> dataDir.resolve(path).toString());
    }
    return new DeploymentFile(
        Map.copyOf(settings), new Deployment(contextPath, providers, Set.of()));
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
            .put(KEY_FILE, shortened(settings.dataDir(), settings.keyFile()))
            .put("oauth.tokenExpiration", settings.tokens().grantLife().toString())
            .put("oauth.sessions.encrypted", String.valueOf(settings.sessions().encrypted()))
            .put("oauth.sessions.keyClaim", settings.sessions().keyClaim())
            .put(STORE, storage.kind().name().toLowerCase(Locale.ROOT));
    for (Endpoint endpoint : Endpoint.values()) {
      json.put("oauth.endpoints." + endpoint.word(), settings.path(endpoint));
    }
    if (storage.kind() == Settings.StoreKind.JDBC) {
      String url = storage.jdbc().url();
      return json.put("oauth.jdbc.url", url == null ? null : withoutSecrets(url))
          .put("oauth.jdbc.user", storage.jdbc().user());
    }
    return json.put(DATA_PATH, shortened(settings.dataDir(), storage.dataPath()));
  }

  /** Relative to the data folder where it can be, so that a copy of the folder means the copy. */
  private static String shortened(Path dataDir, Path path) {
    if (path.equals(dataDir)) {
      return "."; // An empty text would be left out.
    }
    return (path.startsWith(dataDir) ? dataDir.relativize(path) : path).toString();
  }

  /** Keeps only parameters that are known to be no secret. */
  private static @Nullable String withoutSecrets(String url) {
    String[] halves = url.split("\\?", 2);
    if (!PLAIN_URL.matcher(halves[0]).matches()) {
      return null;
    }
    String kept =
        Arrays.stream(halves.length < 2 ? new String[0] : halves[1].split("&"))
            .filter(
                pair ->
                    pair.matches(
                        "(user|currentSchema|ssl|sslmode|sslrootcert|sslcert|sslkey|targetServerType)=[^;]*"))
            .collect(joining("&"));
    return halves[0] + (kept.isEmpty() ? "" : "?" + kept);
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
    String setupPath = json.optionalText("setupPath");
    return new Provider(
        json.text("name"),
        json.texts("paths").stream().map(PathPattern::new).toList(),
        json.textSet("scopes"),
        "/".equals(setupPath) ? "" : setupPath,
        null,
        null);
  }
}
