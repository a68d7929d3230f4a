package dev.bearerbound.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Requests for wrk, in the file that load.lua reads. */
record Load(Path script, Mode mode, Path file, int connections) {
  static final int CONNECTIONS = 32;

  enum Mode {
    /** Round and round, as fast as the server answers. */
    CYCLE,
    /** Round and round, with a pause of 20 ms before each request of a connection. */
    PACED,
    /** Each refresh token once, and then its successor. */
    REFRESH
  }

  /** What one run of wrk saw. */
  record Sample(long requests, double perSecond, double p99Millis, double slowestMillis) {}

  /** With a pause before each request, on so many connections. */
  Load paced(int few) {
    return new Load(script, Mode.PACED, file, few);
  }

  /** Throws unless every reply is a 200. */
  Sample run(ServerProcess.Address site, int seconds) throws IOException {
    ProcessBuilder wrk =
        new ProcessBuilder(
            "wrk",
            "-t1",
            "-c" + connections,
            "-d" + seconds,
            "--timeout=10",
            "-s" + script,
            site.url());
    wrk.environment().putAll(Map.of("MODE", mode.name(), "LOAD", file.toString()));
    String output;
    try (InputStream in = wrk.redirectErrorStream(true).start().getInputStream()) {
      output = new String(in.readAllBytes(), UTF_8);
    }
    Matcher result = Pattern.compile("RESULT (\\d+) (\\d+) (\\d+) (\\d+) 0\n").matcher(output);
    if (!result.find() || site.server().ask("unexpected") > 0) {
      throw new IOException("Not every request got a 200 from " + site.server() + "\n" + output);
    }
    long requests = Long.parseLong(result.group(1));
    return new Sample(
        requests,
        requests * 1e6 / Long.parseLong(result.group(2)),
        Long.parseLong(result.group(3)) / 1e3,
        Long.parseLong(result.group(4)) / 1e3);
  }
}
