package dev.bearerbound.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.benchmark.ServerMain.App;
import dev.bearerbound.benchmark.ServerMain.Container;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Starts a {@link ServerMain}, and talks to it. */
final class ServerProcess implements AutoCloseable {
  /** A site of one server. */
  record Address(ServerProcess server, long port) {
    String url() {
      return "http://" + Site.HOST + ":" + port;
    }
  }

  private final Path log;
  private final Path profile;
  private final Process process;
  private final BufferedReader answers;
  private final BufferedWriter commands;

  ServerProcess(String name, List<String> flags, Path out, Path scratch) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), ServerMain.class.getName()));
    log = out.resolve(name + ".log");
    profile = out.resolve(name + ".jfr");
    process =
        new ProcessBuilder(command).directory(scratch.toFile()).redirectError(log.toFile()).start();
    answers = process.inputReader(UTF_8);
    commands = process.outputWriter(UTF_8);
  }

  Address start(App app, Path folder) throws IOException {
    return start(Container.JETTY, app, folder, "");
  }

  Address start(Container container, App app, Path folder, String jdbcUrl) throws IOException {
    return new Address(
        this, ask("start", container.name(), app.name(), folder.toString(), jdbcUrl));
  }

  /** After a full collection. */
  double heapMegabytes() throws IOException {
    return ask("heap") / (double) (1 << 20);
  }

  void record() throws IOException {
    ask("record", profile.toString());
    System.out.println("  recording " + profile);
  }

  synchronized long ask(String... words) throws IOException {
    commands.write(String.join("\t", words) + "\n");
    commands.flush();
    String answer = answers.readLine();
    if (answer == null) {
      throw new IOException("The server has ended. See " + log);
    }
    return Long.parseLong(answer);
  }

  @Override
  public void close() throws IOException {
    commands.close();
    process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join().destroyForcibly();
  }

  @Override
  public String toString() {
    return "the server that logs to " + log;
  }
}
