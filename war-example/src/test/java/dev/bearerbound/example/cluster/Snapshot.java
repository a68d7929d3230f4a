package dev.bearerbound.example.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a folder holds, for showing that nothing in it was changed. */
final class Snapshot {
  private Snapshot() {}

  /** The time and the content of each file. Lock files, which are empty, are left out. */
  static Map<Path, String> of(Path folder) throws IOException {
    Map<Path, String> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        if (!file.getParent().endsWith(".shards")) {
          files.put(file, Files.getLastModifiedTime(file) + Files.readString(file, ISO_8859_1));
        }
      }
    }
    return files;
  }
}
