package dev.bearerbound.example.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The packaged example on Jetty, in a JVM of its own, on a free loopback port. */
final class Node implements AutoCloseable {
  /** What a load balancer in front of the nodes would be called. Nothing connects to it. */
  static final String ISSUER = "https://auth.example";

  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();
  static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  /** The container's own jars. The library comes from the WAR alone. */
  private static final Pattern CONTAINER =
      Pattern.compile(
          "(jetty-(server|http|io|util|xml|security|session|jndi|ee-webapp|ee10-servlet|ee10-webapp)"
              + "|jakarta.servlet-api|slf4j-api|slf4j-jdk14|HikariCP|postgresql)-\\d.*\\.jar");

  private final Process process;
  private final BufferedReader answers;
  private final PrintStream commands;
  private final Queue<String> log = new ConcurrentLinkedQueue<>();
  private int port;

  /** A short-lived node, for which the optimising compiler would cost more than it gains. */
  Node(Path folder, Map<String, String> settings) throws IOException {
    this(List.of(JAVA, QUICK_START), folder, settings);
  }

  /**
   * Starts the process. The application waits for {@link #startTogether}.
   *
   * @param java the command that runs the JVM
   */
  Node(List<String> java, Path folder, Map<String, String> settings) throws IOException {
    Map<String, String> properties = new HashMap<>();
    properties.put("java.util.logging.SimpleFormatter.format", "%4$s %3$s %5$s%6$s%n");
    properties.put("oauth.issuer", ISSUER);
    properties.put("oauth.dataDir", folder.resolve("data").toString());
    properties.put("oauth.jwt.algorithm", "HS256");
    properties.putAll(settings);
    String testClasses = Path.of("target/test-classes").toAbsolutePath().toString();

    List<String> command = new ArrayList<>(java);
    command.addAll(List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError", "-XX:-UsePerfData"));
    command.add("-XX:+UseSerialGC");
    properties.forEach((name, value) -> command.add("-D" + name + "=" + value));
    command.addAll(List.of("-cp", testClasses + File.pathSeparator + containerJars()));
    command.addAll(List.of(NodeMain.class.getName(), "target/example.war"));
    command.addAll(
        List.of(Files.createDirectories(folder.resolve("work")).toString(), testClasses));

    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.startsWith("OAUTH_"));
    // Tests read the operating system's words for an error.
    builder.environment().put("LC_MESSAGES", "C");
    builder.environment().remove("LC_ALL");
    process = builder.start();
    answers = process.inputReader(UTF_8);
    commands = new PrintStream(process.getOutputStream(), true, UTF_8);
    Thread reader = new Thread(this::collectLog, "node-log");
    reader.setDaemon(true);
    reader.start();
  }

  /** Throws {@link IllegalStateException}, with the reason, if one refuses to start. */
  static void startTogether(Node... nodes) throws IOException {
    for (Node node : nodes) {
      assertThat(node.answers.readLine()).as("%s", node.log).isEqualTo("ready");
    }
    for (Node node : nodes) {
      node.commands.println("start");
    }
    for (Node node : nodes) {
      String answer = node.answers.readLine();
      if (answer == null || !answer.matches("\\d+")) {
        throw new IllegalStateException(answer == null ? node.log.toString() : answer);
      }
      node.port = Integer.parseInt(answer);
    }
  }

  int port() {
    return port;
  }

  long pid() {
    return process.pid();
  }

  /** This node's URL for a path, or for a URL below the issuer. */
  URI url(String target) {
    return URI.create("http://127.0.0.1:" + port + target.replace(ISSUER, ""));
  }

  /** Needs {@link OffsetClock} as the node's configurer. */
  void setClockOffset(Duration offset) throws IOException {
    assertThat(ask(offset.toString())).isEqualTo(offset.toString());
  }

  long heapAfterCollection() throws IOException {
    return Long.parseLong(ask("heap"));
  }

  List<String> log() {
    return List.copyOf(log);
  }

  /** Fails unless the log has, or soon gets, a line with all these parts. */
  void awaitLogLine(String... parts) throws InterruptedException {
    Predicate<String> fits = line -> Stream.of(parts).allMatch(line::contains);
    for (int waits = 0; waits < 600 && log.stream().noneMatch(fits); waits++) {
      Thread.sleep(50);
    }
    assertThat(log).as("a line with %s", List.of(parts)).anyMatch(fits);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private String ask(String command) throws IOException {
    commands.println(command);
    return answers.readLine();
  }

  private void collectLog() {
    try {
      process.errorReader(UTF_8).lines().forEach(log::add);
    } catch (UncheckedIOException closed) {
      // The node has been stopped.
    }
  }

  private static String containerJars() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> CONTAINER.matcher(Path.of(entry).getFileName().toString()).matches())
        .collect(joining(File.pathSeparator));
  }
}
