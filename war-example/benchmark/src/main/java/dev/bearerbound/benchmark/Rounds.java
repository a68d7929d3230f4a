package dev.bearerbound.benchmark;

import static java.util.Objects.requireNonNull;

import dev.bearerbound.benchmark.Bench.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The samples of each variant, by round. A ratio is taken within a round, since machines drift. */
record Rounds(Map<String, List<Load.Sample>> samples) {
  Figure throughput(Variant one, Variant other) {
    return ratio("Throughput", one, other, Load.Sample::perSecond);
  }

  Figure p99(Variant one, Variant other) {
    return ratio("p99", one, other, Load.Sample::p99Millis);
  }

  /** The given figures, and then each variant's own. */
  List<Figure> after(Figure... first) {
    List<Figure> figures = new ArrayList<>(List.of(first));
    samples.forEach(
        (name, rounds) -> {
          figures.add(Figure.of(name + ", requests/s", rounds, Load.Sample::perSecond));
          figures.add(Figure.of(name + ", p99 in ms", rounds, Load.Sample::p99Millis));
        });
    return figures;
  }

  static String label(String what, String one, String other) {
    return what + ", " + one + " / " + other;
  }

  private Figure ratio(
      String what, Variant one, Variant other, ToDoubleFunction<Load.Sample> measure) {
    List<Load.Sample> above = requireNonNull(samples.get(one.name()));
    List<Load.Sample> below = requireNonNull(samples.get(other.name()));
    return Figure.of(
        label(what, one.name(), other.name()),
        IntStream.range(0, above.size()).boxed().toList(),
        i -> measure.applyAsDouble(above.get(i)) / measure.applyAsDouble(below.get(i)));
  }
}
