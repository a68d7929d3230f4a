package dev.bearerbound.benchmark;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The results file, in which a scenario's new result replaces its old one, and its table. */
final class Report {
  /** One run of one scenario. */
  record Result(String date, String machine, boolean proper, List<Figure> figures) {}

  private final ObjectMapper json = new ObjectMapper();
  private final Map<Scenario, Result> results = new EnumMap<>(Scenario.class);
  private final Path folder;

  Report(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    if (file().exists()) {
      results.putAll(json.readValue(file(), new TypeReference<Map<Scenario, Result>>() {}));
    }
  }

  void put(Scenario scenario, boolean proper, List<Figure> figures) throws IOException {
    String machine =
        "%s cores, %s %s, Java %s"
            .formatted(
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                System.getProperty("java.version"));
    String date = LocalDate.now(ZoneOffset.UTC).toString();
    results.put(scenario, new Result(date, machine, proper, figures));
    write();
  }

  void remove(Scenario scenario) {
    results.remove(scenario);
  }

  void write() throws IOException {
    json.writerWithDefaultPrettyPrinter().writeValue(file(), results);
    Files.writeString(folder.resolve("results.md"), table(results.keySet()));
    Chart.write(results, folder.resolve("warm-reads.svg"));
  }

  String table(Set<Scenario> scenarios) {
    StringBuilder rows = new StringBuilder();
    Set<String> notes = new LinkedHashSet<>();
    results.forEach(
        (scenario, result) -> {
          if (scenarios.contains(scenario)) {
            notes.add(
                (result.proper ? "" : "**Not a proper run: do not quote these figures.** ")
                    + "Measured on %s with %s.\n\n".formatted(result.date, result.machine));
            rows.append("| **").append(scenario.title).append("** | | | | |\n");
            result.figures.forEach(figure -> rows.append(row(figure)));
          }
        });
    return String.join("", notes)
        + "| Figure | Median | Middle half of the rounds | Must | Aim |\n|---|--:|--:|---|---|\n"
        + rows;
  }

  private static String row(Figure figure) {
    String spread =
        figure.values().size() < 2
            ? ""
            : number(figure.quantile(0.25)) + " to " + number(figure.quantile(0.75));
    return "| %s | %s | %s | %s | %s |\n"
        .formatted(figure.label(), number(figure.median()), spread, figure.must(), figure.aim());
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, value < 10 ? "%.3f" : value < 100 ? "%.1f" : "%,.0f", value);
  }

  private File file() {
    return folder.resolve("results.json").toFile();
  }
}
