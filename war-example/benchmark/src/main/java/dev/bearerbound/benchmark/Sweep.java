package dev.bearerbound.benchmark;

import dev.bearerbound.benchmark.Bench.Variant;
import dev.bearerbound.benchmark.ServerMain.App;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;

/**
 * Reads and writes beside the sweep, and without it. They are paced: a server at its limit would
 * show only that the sweep takes a core.
 */
final class Sweep {
  private Sweep() {}

  /** The two loads run at once, each with its own wrk, so that their latencies are known apart. */
  private record Watch(String stage, List<Load.Sample> reads, List<Load.Sample> writes) {
    Watch(String stage) {
      this(stage, new ArrayList<>(), new ArrayList<>());
    }

    void round(Variant reader, Variant writer, int seconds) throws Exception {
      FutureTask<Load.Sample> beside = new FutureTask<>(() -> Bench.run(stage, writer, seconds));
      new Thread(beside).start();
      reads.add(Bench.run(stage, reader, seconds));
      writes.add(beside.get());
    }

    List<Figure> figures() {
      List<Figure> figures = new ArrayList<>(figures("Reads " + stage, reads));
      figures.addAll(figures("Writes " + stage, writes));
      return figures;
    }

    private static List<Figure> figures(String what, List<Load.Sample> samples) {
      double slowest = samples.stream().mapToDouble(Load.Sample::slowestMillis).max().orElseThrow();
      return List.of(
          Figure.of(what + ", a second", samples, Load.Sample::perSecond),
          Figure.of(what + ", p99 in ms", samples, Load.Sample::p99Millis),
          Figure.of(what + ", slowest in ms", slowest));
    }
  }

  static List<Figure> latency(Bench bench) throws Exception {
    Data.Prepared data = bench.data.stored(Scenario.A_MILLION);
    boolean evicted = evict(data.folder().resolve(Data.STORE));
    ServerProcess server = bench.server("server", Bench.TIGHT);
    ServerProcess.Address site = server.start(App.BEARERBOUND_SWEEP, data.folder());
    Load reads = bench.reads(data.tokens());
    Load writes =
        bench.load(Load.Mode.CYCLE, data.tokens().stream().map(t -> "POST /api/write " + t));
    bench.warmUp(
        Math.max(1, bench.options.warmUp() / 2),
        5,
        List.of(Bench.variant("reads", reads, site), Bench.variant("writes", writes, site)));
    Variant reader = Bench.variant("paced reads", reads.paced(30), site);
    Variant writer = Bench.variant("paced writes", writes.paced(2), site);
    int seconds = Math.min(5, bench.options.rounds());

    Watch before = new Watch("before");
    while (before.reads.size() < bench.options.rounds()) {
      before.round(reader, writer, seconds);
    }
    double heapBefore = server.heapMegabytes();

    data.useUp();
    long start = System.nanoTime();
    server.ask("sweep");
    Watch during = new Watch("during");
    double heap = 0;
    do {
      during.round(reader, writer, seconds);
      heap = Math.max(heap, server.heapMegabytes());
    } while (server.ask("swept") < 0);
    double took = (System.nanoTime() - start) / 1e9;

    long swept = server.ask("swept");
    int expired = bench.options.scaled(Scenario.A_MILLION - 1000);
    String cache = evicted ? "out of the cache" : "in the cache, for want of vmtouch";
    List<Figure> figures = new ArrayList<>();
    figures.add(
        Figure.of("Records swept, " + cache, (double) swept)
            .must("all " + expired, swept == expired));
    figures.add(Figure.of("Seconds, to the end of the last round", took));
    figures.add(Figure.of("Heap after GC in MB, before", heapBefore));
    figures.add(Figure.of("Heap after GC in MB, highest during", heap).must("bounded"));
    figures.addAll(before.figures());
    figures.addAll(during.figures());
    return figures;
  }

  /** Real expired grants have long left the operating system's cache. */
  private static boolean evict(Path folder) throws InterruptedException {
    try {
      return new ProcessBuilder("vmtouch", "-eq", folder.toString()).inheritIO().start().waitFor()
          == 0;
    } catch (IOException notInstalled) {
      return false;
    }
  }
}
