package dev.bearerbound.benchmark;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.logging.LogManager;

/** Runs the scenarios. One that fails does not stop the rest, but it makes the exit status 1. */
final class Main {
  private Main() {}

  public static void main(String[] arguments) throws Exception {
    if (List.of(arguments).contains("--help")) {
      System.out.print(Options.USAGE);
      return;
    }
    Options options;
    try {
      options = Options.parse(Path.of(System.getProperty("benchmark.home")), arguments);
    } catch (IllegalArgumentException e) {
      System.err.print(e.getMessage() + "\n\n" + Options.USAGE);
      System.exit(2);
      return;
    }
    // The containers that make the data would bury the progress lines.
    requireNonNull(LogManager.getLogManager().getLogger(""))
        .setLevel(java.util.logging.Level.SEVERE);
    System.exit(run(options) ? 0 : 1);
  }

  private static boolean run(Options options) throws Exception {
    boolean measure = !options.given().containsKey("report");
    if (measure) {
      for (Scenario scenario : options.scenarios()) {
        scenario.prepare(new Data(options));
      }
    }
    if (options.given().containsKey("prepare")) {
      return true;
    }
    Report report = new Report(options.out());
    List<String> failed = new ArrayList<>();
    for (Scenario scenario : measure ? options.scenarios() : Set.<Scenario>of()) {
      System.out.println(scenario.title + (options.proper() ? "" : " (not a proper run)"));
      long start = System.nanoTime();
      try (Bench bench = new Bench(scenario.id(), options)) {
        report.put(scenario, options.proper(), scenario.run(bench));
      } catch (Exception e) {
        System.getLogger("benchmark").log(Level.ERROR, scenario.id() + " failed", e);
        report.remove(scenario);
        failed.add(scenario.id());
      }
      System.out.println(
          "  took " + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s");
    }
    report.write();
    System.out.println("\n" + report.table(options.scenarios()));
    System.out.println("The results of this and earlier runs are in " + options.out());
    if (!failed.isEmpty()) {
      System.out.println("Failed: " + String.join(" ", failed));
    }
    return failed.isEmpty();
  }
}
