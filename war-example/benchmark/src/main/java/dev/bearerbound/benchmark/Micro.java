package dev.bearerbound.benchmark;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs {@link HotPath} under JMH. */
final class Micro {
  private Micro() {}

  static List<Figure> hotPath(Bench bench) throws Exception {
    List<Figure> figures = new ArrayList<>(run(bench, "warm", bench.data.live(), Mode.AverageTime));
    figures.addAll(run(bench, "cold", bench.data.many(), Mode.SingleShotTime));
    return figures;
  }

  private static List<Figure> run(Bench bench, String name, Data.Prepared data, Mode mode)
      throws RunnerException {
    Options options = bench.options;
    int tokens = Math.min(10_000, data.tokens().size());
    ChainedOptionsBuilder builder =
        new OptionsBuilder()
            .include(HotPath.class.getName())
            .param("folder", data.folder().toString())
            .param("tokens", Integer.toString(tokens))
            .param("cold", Boolean.toString(mode == Mode.SingleShotTime))
            .operationsPerInvocation(tokens)
            .mode(mode)
            .timeUnit(TimeUnit.MICROSECONDS)
            .warmupIterations(Math.max(1, options.warmUp() / 3))
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations((options.rounds() + 2) / 3)
            .measurementTime(TimeValue.seconds(1))
            .forks(1)
            .jvmArgs(options.jvmFlags(Bench.ROOMY).toArray(String[]::new))
            .jvmArgsAppend("-Djava.util.logging.config.file=/dev/null")
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .output(options.out().resolve("jmh-" + name + ".log").toString());
    if (options.jfr()) {
      builder.addProfiler("jfr", "dir=" + options.out().resolve("jmh-" + name));
    }
    List<IterationResult> iterations =
        List.copyOf(
            new Runner(builder.build()).runSingle().getAggregatedResult().getIterationResults());
    return List.of(
        Figure.of(
            "Microseconds for a " + name + " request",
            iterations,
            iteration -> iteration.getPrimaryResult().getScore()),
        Figure.of(
            "Bytes allocated for a " + name + " request",
            iterations,
            iteration ->
                requireNonNull(iteration.getSecondaryResults().get("gc.alloc.rate.norm"))
                    .getScore()));
  }
}
