package dev.bearerbound.example.containers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.testing.TestConnection;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deploys and undeploys the example through Tomcat's manager, and looks at what stays behind. */
class RedeployIT {
  private static final Pattern THREAD = Pattern.compile("(?m)^\"(.*)\" Id=");

  /** Pools of Tomcat and of the JDK, which grow as they like. */
  private static final String POOLS = "(http-nio-|Catalina-utility-|ForkJoinPool\\.commonPool).*";

  private final String password = UUID.randomUUID().toString();
  @TempDir Path base;

  @Test
  void twentyRedeploysLeaveNoThreadLockOrClassLoader() throws Exception {
    try (Site tomcat = tomcat()) {
      redeploy(tomcat.awaitStart(), 20);

      assertNoFileIsHeld(tomcat);
    }
  }

  @Test
  void redeploysOnPostgresLeaveNoConnectionEither() throws Exception {
    try (EmbeddedPostgres postgres = EmbeddedPostgres.start();
        Site tomcat =
            tomcat(
                "-Doauth.store=jdbc",
                "-Doauth.jdbc.url=" + postgres.getJdbcUrl("postgres", "postgres"))) {
      redeploy(tomcat.awaitStart(), 3);

      assertBecomesEmpty("connections", () -> otherConnections(postgres));
    }
  }

  private void redeploy(Site tomcat, int times) throws Exception {
    List<String> before = threads(tomcat);
    TestConnection first = null;
    for (int round = 1; round <= times; round++) {
      deploy(tomcat, "/app", Wars.EXAMPLE);
      TestConnection ada = Example.connect(tomcat).refresh();
      first = first == null ? ada : first;
      assertThat(first.post("/api/visits", "").body()).isEqualTo("{\"visits\":" + round + "}");
      assertThat(Example.whoami(ada).body()).contains("You are ada");
      assertThat(ada.get("/metrics").statusCode()).isEqualTo(200);
      assertThat(threads(tomcat)).contains("bearerbound-sweep");
      manage(tomcat, "undeploy?path=/app");
    }
    // Tomcat mends some leaks itself, and says so.
    assertThat(tomcat.log().lines().filter(line -> line.contains("memory leak"))).isEmpty();
    assertBecomesEmpty("class loaders", () -> leaks(tomcat));
    deploy(tomcat, "/leaky", Wars.assemble("leaky-web.xml", base));
    assertThat(tomcat.request("GET", "/leaky/leak").send().status()).isEqualTo(200);
    manage(tomcat, "undeploy?path=/leaky");

    assertThat(leaks(tomcat)).as("the leak that was made on purpose").containsExactly("/leaky");
    // Last, since the thread of a java.lang.ref.Cleaner ends only when that is collected.
    assertBecomesEmpty(
        "threads", () -> threads(tomcat).stream().filter(name -> !before.contains(name)).toList());
  }

  private void assertNoFileIsHeld(Site tomcat) throws IOException {
    Path data = base.resolve(".bearerbound").toRealPath();
    try (Stream<Path> files = Files.walk(data)) {
      assertThat(files.filter(file -> file.toString().endsWith(".lock")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
                    FileLock lock = channel.tryLock()) {
                  assertThat(lock).as("the lock on %s", file).isNotNull();
                }
              });
    }
    Path descriptors = Path.of("/proc/" + tomcat.pid() + "/fd");
    for (Path descriptor :
        Files.isDirectory(descriptors) ? Wars.list(descriptors) : List.<Path>of()) {
      try {
        assertThat(Files.readSymbolicLink(descriptor).toString()).doesNotStartWith(data.toString());
      } catch (NoSuchFileException closedSince) {
        // Then it is not held.
      }
    }
  }

  private Site tomcat(String... settings) throws IOException {
    Path contexts = Files.createDirectories(base.resolve("conf/Catalina/localhost"));
    Files.copy(Wars.resource("tomcat-manager.xml"), contexts.resolve("manager.xml"));
    List<String> options = new ArrayList<>(List.of(settings));
    options.add("-Dmanager.password=" + password);
    // What only a soft reference holds is no leak.
    options.add("-XX:SoftRefLRUPolicyMSPerMB=0");
    return Site.launch(Container.TOMCAT_11, base, Map.of(), options.toArray(String[]::new));
  }

  private void deploy(Site tomcat, String path, Path war) {
    manage(tomcat, "deploy?path=" + path + "&war=" + URLEncoder.encode("file:" + war, UTF_8));
  }

  private List<String> threads(Site tomcat) {
    return THREAD
        .matcher(manage(tomcat, "threaddump"))
        .results()
        .map(found -> found.group(1))
        .filter(name -> !name.matches(POOLS))
        .toList();
  }

  /** The context path of each stopped class loader that a garbage collection does not remove. */
  private List<String> leaks(Site tomcat) {
    return manage(tomcat, "findleaks?statusLine=true").lines().skip(1).toList();
  }

  private String manage(Site tomcat, String command) {
    String basic =
        "Basic " + Base64.getEncoder().encodeToString(("test:" + password).getBytes(UTF_8));
    String reply =
        tomcat
            .client("/manager/text/")
            .withToken("none")
            .send(command, request -> request.setHeader("Authorization", basic))
            .body();
    assertThat(reply).startsWith("OK");
    return reply;
  }

  private static List<String> otherConnections(EmbeddedPostgres postgres) throws Exception {
    List<String> found = new ArrayList<>();
    try (Connection connection = postgres.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "select query from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()")) {
      while (rows.next()) {
        found.add(rows.getString(1));
      }
    }
    return found;
  }

  /** What has been told to end takes a moment to do so. */
  private static void assertBecomesEmpty(String what, Callable<List<String>> left)
      throws Exception {
    for (int tries = 0; tries < 20 && !left.call().isEmpty(); tries++) {
      Thread.sleep(500);
    }
    assertThat(left.call()).as(what).isEmpty();
  }
}
