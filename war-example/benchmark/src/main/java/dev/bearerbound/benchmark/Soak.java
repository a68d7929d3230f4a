package dev.bearerbound.benchmark;

import dev.bearerbound.benchmark.Bench.Variant;
import dev.bearerbound.benchmark.ServerMain.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Watches a small heap under mixed work. One request in twenty is a write. */
final class Soak {
  private static final int HEAP_SAMPLES = 40;

  private Soak() {}

  /**
   * Every second request has one of 1,000 tokens, and the rest have more than the caches hold.
   * Beside them clients connect and refresh; half revoke, and the others expire and are swept.
   */
  static List<Figure> heap(Bench bench) throws Exception {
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
}
