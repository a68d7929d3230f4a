package dev.bearerbound.benchmark;

import dev.bearerbound.benchmark.Bench.Variant;
import dev.bearerbound.benchmark.ServerMain.App;
import java.util.ArrayList;
import java.util.List;

/** The scenarios in which every request ends in a synced write. */
final class Writes {
  /** Enough that no two connections ever want the same one. */
  private static final int GRANTS_IN_A_ROUND = 4 * Load.CONNECTIONS;

  private Writes() {}

  static List<Figure> sessions(Bench bench) throws Exception {
    Data.Prepared data = bench.data.live();
    Load load =
        bench.load(
            Load.Mode.CYCLE, data.tokens().stream().map(token -> "POST /api/write " + token));
    ServerProcess server = bench.server("both", Bench.ROOMY);
    Variant bare = Bench.variant("bare write", load, server.start(App.BARE_WRITE, bench.scratch));
    Variant ours =
        Bench.variant(Reads.BEARERBOUND, load, server.start(App.BEARERBOUND, data.folder()));
    // Most of the work is code that the baseline does not warm.
    bench.warmUp(bench.options.warmUp(), 5, List.of(bare, ours));
    Rounds rounds = bench.measure(List.of(bare, ours));
    return rounds.after(rounds.throughput(ours, bare).mustReach(0.7).aimsAt(0.9));
  }

  /**
   * No refresh token is sent twice, so each request rotates. wrk forgets the successors when it
   * ends, so each round begins with new grants, from flows that are not timed.
   */
  static List<Figure> refreshes(Bench bench) throws Exception {
    ServerProcess server = bench.server("both", Bench.ROOMY);
    ServerProcess.Address site = server.start(App.BEARERBOUND, bench.scratch.resolve("data"));
    Client client = new Client(site.url());
    Variant bare =
        Bench.variant(
            "sign and write",
            newGrants(bench, client),
            server.start(App.BARE_WRITE, bench.scratch));
    Variant ours =
        new Variant(Reads.BEARERBOUND, seconds -> newGrants(bench, client).run(site, seconds));
    Rounds rounds = bench.compare(bare, ours);
    return rounds.after(rounds.throughput(ours, bare).mustReach(0.6).aimsAt(0.8));
  }

  private static Load newGrants(Bench bench, Client client) throws Exception {
    List<String> requests = new ArrayList<>();
    while (requests.size() < GRANTS_IN_A_ROUND) {
      requests.add("POST /token " + client.connect().refresh());
    }
    return bench.load(Load.Mode.REFRESH, requests.stream());
  }
}
