package dev.bearerbound.benchmark;

import dev.bearerbound.benchmark.Bench.Variant;
import dev.bearerbound.benchmark.ServerMain.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The long scenarios, which watch a small heap. One request in twenty is a write. */
final class Endurance {
  private static final int HEAP_SAMPLES = 40;

  private Endurance() {}

  /** The load is paced: a server at its limit would show only that the sweep takes a core. */
  static List<Figure> sweep(Bench bench) throws Exception {
    Data.Prepared data = bench.data.stored(Scenario.A_MILLION);
    ServerProcess server = bench.server("server", Bench.TIGHT);
    ServerProcess.Address site = server.start(App.BEARERBOUND_SWEEP, data.folder());
    Load flatOut = bench.load(Load.Mode.CYCLE, mixed(data.tokens()));
    Variant paced = Bench.variant("paced", bench.load(Load.Mode.PACED, mixed(data.tokens())), site);
    int seconds = Math.min(5, bench.options.rounds());
    bench.warmUp(bench.options.warmUp(), 5, List.of(Bench.variant("flat out", flatOut, site)));
    List<Load.Sample> before =
        List.of(Bench.run("before", paced, seconds), Bench.run("before", paced, seconds));
    double heapBefore = server.heapMegabytes();

    data.useUp();
    long start = System.nanoTime();
    server.ask("sweep");
    List<Load.Sample> during = new ArrayList<>();
    double heap = 0;
    do {
      during.add(Bench.run("sweeping", paced, seconds));
      heap = Math.max(heap, server.heapMegabytes());
    } while (server.ask("swept") < 0);
    double took = (System.nanoTime() - start) / 1e9;
    long swept = server.ask("swept");
    int expired = bench.options.scaled(Scenario.A_MILLION - 1000);
    return List.of(
        Figure.of("Records swept", (double) swept).must("all " + expired, swept == expired),
        Figure.of("Seconds, to the end of the last round", took),
        Figure.of("Heap after GC in MB, before", heapBefore),
        Figure.of("Heap after GC in MB, highest during", heap).must("bounded"),
        Figure.of("Requests/s before", before, Load.Sample::perSecond),
        Figure.of("Requests/s during", during, Load.Sample::perSecond),
        Figure.of("p99 in ms, before", before, Load.Sample::p99Millis),
        Figure.of("p99 in ms, during", during, Load.Sample::p99Millis).must("no stall"),
        Figure.of("Slowest request in ms, before", slowest(before)),
        Figure.of("Slowest request in ms, during", slowest(during)).must("no stall"));
  }

  /**
   * Every second request has one of 1,000 tokens, and the rest have more than the caches hold.
   * Beside them clients connect and refresh; half revoke, and the others expire and are swept.
   */
  static List<Figure> soak(Bench bench) throws Exception {
    Data.Prepared data = bench.data.many();
    List<String> all = data.tokens();
    List<String> tokens =
        IntStream.range(0, 2 * all.size())
            .mapToObj(i -> all.get(i % 2 == 0 ? i / 2 % 1000 : i / 2))
            .toList();
    ServerProcess server = bench.server("server", Bench.TIGHT);
    ServerProcess.Address site = server.start(App.BEARERBOUND_SOAK, data.folder());
    Variant mixed = Bench.variant("mixed", bench.load(Load.Mode.CYCLE, mixed(tokens)), site);
    bench.warmUp(Math.min(5, bench.options.warmUp()), 5, List.of(mixed));
    AtomicBoolean over = new AtomicBoolean();
    FutureTask<Integer> flows = new FutureTask<>(() -> comeAndGo(new Client(site.url()), over));
    new Thread(flows).start();
    int seconds = Math.max(1, bench.options.soak() / HEAP_SAMPLES);
    List<Load.Sample> samples = new ArrayList<>();
    List<Double> heaps = new ArrayList<>();
    try {
      while (heaps.size() * seconds < bench.options.soak() && !flows.isDone()) {
        samples.add(Bench.run("soak", mixed, seconds));
        heaps.add(server.heapMegabytes());
      }
    } finally {
      over.set(true);
    }
    List<Figure> figures = new ArrayList<>(List.of(Figure.of("Whole flows", flows.get())));
    List<Figure> quarters = new ArrayList<>();
    for (int quarter = 0; quarter < 4; quarter++) {
      List<Double> part =
          heaps.subList(quarter * heaps.size() / 4, (quarter + 1) * heaps.size() / 4);
      quarters.add(Figure.of("Heap after GC in MB, quarter " + (quarter + 1), part, heap -> heap));
    }
    figures.addAll(quarters);
    // In the first quarter the caches fill.
    double growth = quarters.get(3).median() - quarters.get(1).median();
    figures.add(Figure.of("Growth in MB, from quarter 2 to 4", growth).mustBeUnder(1));
    figures.add(Figure.of("Requests/s", samples, Load.Sample::perSecond));
    figures.add(Figure.of("p99 in ms", samples, Load.Sample::p99Millis));
    return figures;
  }

  private static int comeAndGo(Client client, AtomicBoolean over) throws Exception {
    int flows = 0;
    for (; !over.get(); flows++) {
      Client.Tokens tokens = client.refresh(client.connect());
      client.read(tokens.access(), 200);
      if (flows % 2 == 0) {
        client.revoke(tokens);
        client.read(tokens.access(), 401);
      }
      // Stays under the rate limit of the browser endpoints.
      Thread.sleep(25);
    }
    return flows;
  }

  private static Stream<String> mixed(List<String> tokens) {
    return IntStream.range(0, tokens.size())
        .mapToObj(i -> (i % 20 == 0 ? "POST /api/write " : "GET /api/read ") + tokens.get(i));
  }

  private static double slowest(List<Load.Sample> samples) {
    return samples.stream().mapToDouble(Load.Sample::slowestMillis).max().orElseThrow();
  }
}
