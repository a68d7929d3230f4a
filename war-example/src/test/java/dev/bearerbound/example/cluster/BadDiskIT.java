package dev.bearerbound.example.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bearerbound.example.cluster.Client.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A node on the file store, whose disk stops taking writes and later takes them again. */
@EnabledOnOs(OS.LINUX)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class BadDiskIT {
  /** Root ignores permissions unless it gives this capability up. */
  private static final List<String> OBEYING_PERMISSIONS =
      List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override");

  @TempDir static Path folder;

  private static Node node;
  private static boolean obeysPermissions;

  @BeforeAll
  static void start() throws Exception {
    Path locked = Files.createDirectory(folder.resolve("locked"));
    assertThat(locked.toFile().setWritable(false, false)).isTrue();
    boolean root = Files.isWritable(locked);
    List<String> probe = new ArrayList<>(OBEYING_PERMISSIONS);
    probe.addAll(List.of("sh", "-c", "! touch \"$0\"/file", locked.toString()));
    obeysPermissions = !root || succeeds(probe);
    List<String> java = new ArrayList<>(root && obeysPermissions ? OBEYING_PERMISSIONS : List.of());
    java.addAll(List.of(Node.JAVA, Node.QUICK_START));
    node = new Node(java, folder, Map.of());
    Node.startTogether(node);
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  /** The limit of {@code ulimit -f}, at which each write fails after its first bytes. */
  @Test
  void aFullDiskRefusesWritesAndLosesNothing() throws Exception {
    assumeTrue(succeeds(List.of("prlimit", "--version")), "needs prlimit");
    String pid = "--pid=" + node.pid();

    survives(
        List.of("prlimit", pid, "--fsize=40:"),
        List.of("prlimit", pid, "--fsize=unlimited:"),
        "File too large");
  }

  @Test
  void aReadOnlyDiskRefusesWritesAndLosesNothing() throws Exception {
    assumeTrue(obeysPermissions, "as root, needs setpriv");
    String data = folder.resolve("data").toString();

    survives(
        List.of("chmod", "-R", "u-w", data), List.of("chmod", "-R", "u+w", data), "AccessDenied");
  }

  private static void survives(List<String> fault, List<String> repair, String cause)
      throws Exception {
    Client client = Client.register(node);
    Tokens cached = client.connect(node);
    cached.visit(node).expect(200);
    Tokens unseen = client.connect(node);
    Map<Path, String> before = Snapshot.of(folder.resolve("data"));
    String code;

    assertThat(succeeds(fault)).as("%s", fault).isTrue();
    try {
      code = client.begin(node).complete(node);
      client.redeem(node, code).expectUnavailable();
      client.refresh(node, cached).expectUnavailable();
      cached.visit(node).expectUnavailable();
      cached.call(node, "POST", "/api/setup-url").expectUnavailable();
      node.awaitLogLine("SEVERE", "Cannot write " + folder.resolve("data"), cause);

      assertThat(cached.read(node).member("visits")).isEqualTo("1");
      assertThat(unseen.read(node).member("apiKeyEnding")).isEqualTo("1234");
      Client.get(node, "/health").expect(200);
      assertThat(Snapshot.of(folder.resolve("data"))).isEqualTo(before);
    } finally {
      assertThat(succeeds(repair)).as("%s", repair).isTrue();
    }

    client.redeem(node, code).expect(200);
    Tokens refreshed = new Tokens(client.refresh(node, cached));
    assertThat(refreshed.visit(node).member("visits")).isEqualTo("2");
  }

  private static boolean succeeds(List<String> command) throws InterruptedException {
    try {
      return new ProcessBuilder(command).start().waitFor() == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }
}
