package dev.bearerbound.example.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.bearerbound.example.cluster.Client.Form;
import dev.bearerbound.example.cluster.Client.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Floods one node, which has 256 MB of heap and no rate limit. Its name keeps it out of a plain
 * build. To run it:
 *
 * <pre>mvn verify -Dtest=none -Dit.test=LoadCheck</pre>
 *
 * <p>The figures go to {@code war-example/target/failsafe-reports/*LoadCheck-output.txt}.
 */
class LoadCheck {
  private static final int REQUESTS = 200_000;
  private static final int CONNECTIONS = 4;
  private static final String LONGEST_STATE = "s".repeat(4096);

  /** Flows may take 64 MiB, and the application at rest takes about 10. */
  private static final long HEAP_LIMIT = 128L << 20;

  /** The log's share for one kind of event, and the line that says that it is used up. */
  private static final int LINES_PER_MINUTE = 101;

  @TempDir Path folder;

  private interface Request {
    /** Gives the status. */
    int send(KeptConnection connection, int number) throws IOException;
  }

  @Test
  void floodsLeaveTheServerAnsweringAndPeopleInTheirForms() throws Exception {
    Map<String, String> settings = Map.of("oauth.rateLimit", "0", "oauth.jwt.algorithm", "ES256");
    try (Node node = new Node(List.of(Node.JAVA), folder, settings)) {
      Node.startTogether(node);
      Client client = Client.register(node);
      Tokens real = client.connect(node);
      real.read(node).expect(200);
      Form fetched = client.begin(node);
      fetched.fetch(node).expect(200);
      Form posted = client.begin(node);
      assertThat(posted.submit(node, "wrong").body()).contains("not accepted");
      String longFlow = client.authorizePath(LONGEST_STATE);
      Form abandoned = new Form(Client.get(node, longFlow));
      Map<Path, String> before = Snapshot.of(folder.resolve("data"));
      System.out.printf("at rest: %d MiB of heap%n", node.heapAfterCollection() >> 20);

      flood(node, "registrations", 201, (connection, i) -> register(connection));
      flood(node, "abandoned flows", 302, (connection, i) -> abandon(connection, longFlow, i));
      flood(node, "bad tokens", 401, (connection, i) -> present(connection, bad(real.access(), i)));

      assertThat(Snapshot.of(folder.resolve("data"))).isEqualTo(before);
      // So the memory for flows did overflow.
      abandoned.fetch(node).expect(400);
      for (Form form : List.of(fetched, posted, client.begin(node))) {
        new Tokens(client.redeem(node, form.complete(node))).read(node).expect(200);
      }
      real.read(node).expect(200);
    }
  }

  private static void flood(Node node, String name, int status, Request request) throws Exception {
    int linesBefore = node.log().size();
    long start = System.nanoTime();
    Map<Integer, Integer> statuses = new ConcurrentHashMap<>();

    AtOnce.times(
        CONNECTIONS,
        first -> {
          try (KeptConnection connection = new KeptConnection(node)) {
            for (int i = first; i < REQUESTS; i += CONNECTIONS) {
              statuses.merge(request.send(connection, i), 1, Integer::sum);
            }
          }
          return null;
        });

    Duration took = Duration.ofNanos(System.nanoTime() - start);
    long heap = node.heapAfterCollection();
    int lines = node.log().size() - linesBefore;
    System.out.printf(
        "%s: statuses %s in %d s; %d MiB of heap; %d log lines%n",
        name, statuses, took.toSeconds(), heap >> 20, lines);
    assertThat(statuses).containsOnly(entry(status, REQUESTS));
    assertThat(heap).isLessThan(HEAP_LIMIT);
    assertThat((long) lines).isLessThanOrEqualTo(LINES_PER_MINUTE * (took.toMinutes() + 2));
    Client.get(node, "/health").expect(200);
  }

  private static int register(KeptConnection connection) throws IOException {
    return connection
        .send("POST", "/register", "Content-Type: application/json", Client.REGISTRATION)
        .status();
  }

  /** Every tenth also fetches its form, as a person would. Those alone overflow the memory. */
  private static int abandon(KeptConnection connection, String path, int number)
      throws IOException {
    KeptConnection.Head started = connection.send("GET", path, "Accept: text/html", "");
    if (number % 10 == 0) {
      String form = started.headers().get("location").replace(Node.ISSUER, "");
      String cookie = started.headers().get("set-cookie").split(";", 2)[0];
      assertThat(connection.send("GET", form, "Cookie: " + cookie, "").status()).isEqualTo(200);
    }
    return started.status();
  }

  private static int present(KeptConnection connection, String token) throws IOException {
    return connection.send("GET", "/api/data", "Authorization: Bearer " + token, "").status();
  }

  /** In turn: garbage, a real token with another signature, and one with another subject. */
  private static String bad(String real, int number) {
    Base64.Encoder encoder = Base64.getUrlEncoder().withoutPadding();
    String[] parts = real.split("\\.", 3);
    byte[] noise = new byte[64];
    new Random(number).nextBytes(noise);
    return switch (number % 3) {
      case 0 -> encoder.encodeToString(noise);
      case 1 -> parts[0] + "." + parts[1] + "." + encoder.encodeToString(noise);
      default -> {
        String claims =
            new String(Base64.getUrlDecoder().decode(parts[1]), UTF_8)
                .replace("\"ada\"", "\"user" + number + "\"");
        yield parts[0] + "." + encoder.encodeToString(claims.getBytes(UTF_8)) + "." + parts[2];
      }
    };
  }
}
