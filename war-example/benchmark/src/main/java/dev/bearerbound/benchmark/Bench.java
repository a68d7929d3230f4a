package dev.bearerbound.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What one scenario works with. Closing it ends the servers, and removes the scratch folder. */
final class Bench implements AutoCloseable {
  static final String ROOMY = "1g";
  static final String TIGHT = "256m";

  /** One side of a comparison. */
  record Variant(String name, Round round) {}

  interface Round {
    Load.Sample run(int seconds) throws Exception;
  }

  final Options options;
  final Data data;
  final Path scratch;
  private final String scenario;
  private final List<ServerProcess> servers = new ArrayList<>();

  Bench(String scenario, Options options) throws IOException {
    this.scenario = scenario;
    this.options = options;
    this.data = new Data(options);
    // Beside the data, so that the baseline's writes go to the same disk.
    this.scratch = Files.createTempDirectory(Files.createDirectories(options.data()), "scratch");
  }

  ServerProcess server(String name, String heap) throws IOException {
    List<String> flags = new ArrayList<>(options.jvmFlags(heap));
    if (options.jfr()) {
      flags.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+DebugNonSafepoints"));
    }
    ServerProcess server = new ServerProcess(scenario + "-" + name, flags, options.out(), scratch);
    servers.add(server);
    return server;
  }

  Load load(Load.Mode mode, Stream<String> requests) throws IOException {
    Path file = Files.write(Files.createTempFile(scratch, "load", ""), requests.toList());
    return new Load(options.home().resolve("load.lua"), mode, file, Load.CONNECTIONS);
  }

  Load reads(List<String> tokens) throws IOException {
    return load(Load.Mode.CYCLE, tokens.stream().map(token -> "GET /api/read " + token));
  }

  static Variant variant(String name, Load load, ServerProcess.Address site) {
    return new Variant(name, seconds -> load.run(site, seconds));
  }

  /** Gives each variant this many seconds of load, in turns. */
  void warmUp(int seconds, int turn, List<Variant> variants) throws Exception {
    for (int left = seconds; left > 0; left -= turn) {
      for (Variant variant : variants) {
        show("warm-up", variant, variant.round.run(Math.min(turn, left)));
      }
    }
    if (options.jfr()) {
      for (ServerProcess server : servers) {
        server.record();
      }
    }
  }

  /** Rounds of one second for each variant, in an order that rotates. */
  Rounds measure(List<Variant> variants) throws Exception {
    Map<String, List<Load.Sample>> samples = new LinkedHashMap<>();
    List<Variant> order = new ArrayList<>(variants);
    for (int round = 1; round <= options.rounds(); round++) {
      for (Variant variant : order) {
        Load.Sample sample = run("round " + round, variant, 1);
        samples.computeIfAbsent(variant.name, name -> new ArrayList<>()).add(sample);
      }
      Collections.rotate(order, -1);
    }
    return new Rounds(samples);
  }

  /** For two variants in one JVM, which warm the container for each other. */
  Rounds compare(Variant baseline, Variant measured) throws Exception {
    List<Variant> variants = List.of(baseline, measured);
    warmUp(Math.max(1, options.warmUp() * 2 / 3), 5, variants);
    return measure(variants);
  }

  @Override
  public void close() throws IOException {
    for (ServerProcess server : servers) {
      server.close();
    }
    Data.delete(scratch);
  }

  static Load.Sample run(String stage, Variant variant, int seconds) throws Exception {
    Load.Sample sample = variant.round.run(seconds);
    show(stage, variant, sample);
    // wrk knows only the latency of what was answered, so this would look like the best round.
    if (sample.requests() == 0) {
      throw new IOException("No reply came in " + seconds + " s from " + variant.name);
    }
    return sample;
  }

  private static void show(String stage, Variant variant, Load.Sample sample) {
    System.out.printf(
        Locale.ROOT,
        "  %-9s %-20s %,8.0f/s  p99 %7.2f ms%n",
        stage,
        variant.name,
        sample.perSecond(),
        sample.p99Millis());
  }
}
