package dev.bearerbound.benchmark;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One row of the table: a value for each round, and what their median must reach and aims at. */
record Figure(String label, List<Double> values, String must, String aim) {
  static <T> Figure of(String label, List<T> rounds, ToDoubleFunction<T> value) {
    return new Figure(label, rounds.stream().map(value::applyAsDouble).toList(), "", "");
  }

  static Figure of(String label, double value) {
    return new Figure(label, List.of(value), "", "");
  }

  Figure mustReach(double bound) {
    return must("at least " + bound, median() >= bound);
  }

  Figure mustBeUnder(double bound) {
    return must("under " + bound, median() < bound);
  }

  Figure must(String goal, boolean met) {
    return must(goal + (met ? ": met" : ": **missed**"));
  }

  /** For a goal that has no number, which the reader judges. */
  Figure must(String goal) {
    return new Figure(label, values, goal, aim);
  }

  Figure aimsAt(double bound) {
    return new Figure(label, values, must, bound + (median() >= bound ? ": met" : ": not met"));
  }

  double median() {
    return quantile(0.5);
  }

  double quantile(double share) {
    List<Double> sorted = values.stream().sorted().toList();
    double place = share * (sorted.size() - 1);
    double lower = sorted.get((int) place);
    return lower + (sorted.get((int) Math.ceil(place)) - lower) * (place - Math.floor(place));
  }
}
