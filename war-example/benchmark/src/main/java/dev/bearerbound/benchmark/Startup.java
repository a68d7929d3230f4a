package dev.bearerbound.benchmark;

import dev.bearerbound.benchmark.ServerMain.App;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The time that the library adds to the start of a fresh JVM with Jetty, with existing keys. */
final class Startup {
  private record Times(double listening, double answered) {}

  private record Candidate(String name, App app, Data.Prepared data, List<Times> times) {
    Candidate(String name, App app, Data.Prepared data) {
      this(name, app, data, new ArrayList<>());
    }
  }

  private Startup() {}

  static List<Figure> added(Bench bench) throws Exception {
    Candidate bare = new Candidate(Reads.BARE, App.BARE, bench.data.live());
    List<Candidate> ours =
        List.of(
            new Candidate(bench.options.grants(1000), App.BEARERBOUND, bench.data.live()),
            new Candidate(
                bench.options.grants(100_000), App.BEARERBOUND, bench.data.stored(100_000)));
    List<Candidate> order = new ArrayList<>(ours);
    order.add(bare);
    // Not counted: it warms this JVM's client and the file cache.
    time(bench, ours.get(0));
    List<Integer> rounds = IntStream.range(0, (bench.options.rounds() + 2) / 3).boxed().toList();
    while (bare.times.size() < rounds.size()) {
      for (Candidate candidate : order) {
        candidate.times.add(time(bench, candidate));
      }
      Collections.rotate(order, -1);
    }
    List<Figure> figures = new ArrayList<>();
    for (Candidate one : ours) {
      figures.add(
          Figure.of(
                  "Seconds added to start-up, " + one.name,
                  rounds,
                  i -> one.times.get(i).listening - bare.times.get(i).listening)
              .mustBeUnder(1));
      figures.add(
          Figure.of(
              "Seconds added until the first reply, " + one.name,
              rounds,
              i -> one.times.get(i).answered - bare.times.get(i).answered));
    }
    figures.add(Figure.of("Seconds to start a bare servlet", bare.times, Times::listening));
    return figures;
  }

  private static Times time(Bench bench, Candidate candidate) throws Exception {
    long start = System.nanoTime();
    try (ServerProcess server = bench.server("server", Bench.TIGHT)) {
      ServerProcess.Address site = server.start(candidate.app, candidate.data.folder());
      long listening = System.nanoTime();
      new Client(site.url()).read(candidate.data.tokens().get(0), 200);
      return new Times((listening - start) / 1e9, (System.nanoTime() - start) / 1e9);
    }
  }
}
