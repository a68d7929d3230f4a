package dev.bearerbound.example.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.bearerbound.config.OAuthConfig.JwtAlgorithm;
import dev.bearerbound.example.cluster.Client.Form;
import dev.bearerbound.example.cluster.Client.Tokens;
import dev.bearerbound.internal.crypto.KeyFile;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two nodes on one PostgreSQL database: one with a URL, one with the container's pool. They start
 * at the same moment, with no tables and no key file, and both sweep every second.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ClusterIT {
  @TempDir static Path folder;

  private static EmbeddedPostgres postgres;
  private static Node one;
  private static Node two;
  private static Client client;

  @BeforeAll
  static void startBothAtOnce() throws IOException {
    postgres = startPostgres(0);
    one = new Node(folder.resolve("one"), settings("keys.json", "oauth.jdbc.url", url()));
    Map<String, String> pooled = settings("keys.json", "oauth.jdbc.dataSource", "jdbc/oauth");
    pooled.put(NodeMain.POOL_URL, url());
    two = new Node(folder.resolve("two"), pooled);
    Node.startTogether(one, two);
    client = Client.register(one);
  }

  @AfterAll
  static void stop() throws IOException {
    Stream.of(one, two).filter(Objects::nonNull).forEach(Node::close);
    postgres.close();
  }

  @AfterEach
  void setClocksRight() throws IOException {
    setClocks(Duration.ZERO, 0);
  }

  @Test
  void nodesThatStartedAtOnceShareTheDatabaseAndKeepNoRecordOfTheirOwn() {
    for (Node node : List.of(one, two)) {
      assertThat(Client.get(node, "/health").member("status")).isEqualTo("UP");
      client.connect(node).read(other(node)).expect(200);
    }

    assertThat(folder.resolve("one/data").toFile().list()).containsExactly("deployment.json");
    assertThat(folder.resolve("two/data").toFile().list()).containsExactly("deployment.json");
  }

  @ParameterizedTest(name = "the second clock is off by {0} seconds")
  @ValueSource(ints = {0, 30, -30})
  void aFlowCanChangeNodeAtEveryStep(int skew) throws IOException {
    setClocks(Duration.ZERO, skew);
    for (Node here : List.of(one, two)) {
      Node there = other(here);

      Client fresh = Client.register(here);
      Form form = fresh.begin(there);
      assertThat(form.fetch(here).expect(200).body()).contains("api_key");
      assertThat(form.submit(there, "wrong").body()).contains("not accepted");
      String code = form.complete(here);
      Tokens first = new Tokens(fresh.redeem(there, code));
      assertThat(first.read(here).member("apiKeyEnding")).isEqualTo("1234");
      Tokens second = new Tokens(fresh.refresh(there, first));
      String link = second.call(here, "POST", "/api/setup-url").member("url");
      new Form(Client.get(there, link)).submit(here, "demo-5678");

      assertThat(second.read(there).member("apiKeyEnding")).isEqualTo("5678");
    }
  }

  @ParameterizedTest(name = "the second clock is off by {0} seconds")
  @ValueSource(ints = {30, -30})
  void clocksThatDifferCostACodeOrAGracePeriodNoMoreThanTheirDifference(int skew)
      throws IOException {
    for (Node here : List.of(one, two)) {
      Node there = other(here);
      setClocks(Duration.ZERO, skew);
      String code = client.begin(here).complete(here);
      Tokens old = client.connect(here);
      client.refresh(here, new Tokens(client.refresh(here, old))).expect(200);

      setClocks(Duration.ofMinutes(4), skew);
      client.redeem(there, code).expect(200);
      setClocks(Duration.ofMinutes(9), skew);
      client.refresh(there, old).expect(200);

      setClocks(Duration.ofMinutes(11), skew);
      assertThat(client.refresh(there, old).expect(400).body()).contains("invalid_grant");
    }
  }

  @Test
  void aCodeRacedOnBothGivesOneTokenWhichTheSecondUseRevokes() throws Exception {
    for (int round = 0; round < 20; round++) {
      String code = client.begin(node(round)).complete(node(round));

      List<Answer> answers = AtOnce.times(4, i -> client.redeem(node(i), code));

      assertThat(answers).extracting(Answer::status).containsExactlyInAnyOrder(200, 400, 400, 400);
      Answer won = answers.stream().filter(a -> a.status() == 200).findAny().orElseThrow();
      new Tokens(won).read(node(round)).expect(401);
    }
  }

  @ParameterizedTest(name = "the second clock is off by {0} seconds")
  @ValueSource(ints = {0, 30, -30})
  void concurrentRefreshesOnBothAllGiveTokensThatWork(int skew) throws Exception {
    setClocks(Duration.ZERO, skew);
    Tokens held = client.connect(one);
    for (int round = 0; round < 8; round++) {
      Tokens raced = held;

      List<Tokens> results = AtOnce.times(8, i -> new Tokens(client.refresh(node(i), raced)));

      for (int i = 0; i < results.size(); i++) {
        results.get(i).read(node(i + 1)).expect(200);
      }
      held = results.get(round);
    }
    setClocks(Duration.ofMinutes(11), skew);
    client.refresh(two, held).expect(200);
  }

  @Test
  void aThousandConcurrentUpdatesLoseNone() throws Exception {
    Tokens tokens = client.connect(one);

    List<Integer> counts =
        AtOnce.times(1000, i -> Integer.valueOf(tokens.visit(node(i)).member("visits")));

    assertThat(counts.stream().sorted().toList())
        .isEqualTo(IntStream.rangeClosed(1, 1000).boxed().toList());
    assertThat(tokens.read(one).member("visits")).isEqualTo("1000");
    assertThat(tokens.read(two).member("visits")).isEqualTo("1000");
  }

  @Test
  void aWriteOnOneIsSeenByTheNextRequestOnTheOther() {
    Tokens tokens = client.connect(one);
    for (int i = 1; i <= 20; i++) {
      assertThat(tokens.read(node(i + 1)).member("visits")).isEqualTo(String.valueOf(i - 1));

      tokens.visit(node(i)).expect(200);

      assertThat(tokens.read(node(i + 1)).member("visits")).isEqualTo(String.valueOf(i));
    }
  }

  @Test
  void aRevocationOnOneIsSeenByTheNextRequestOnTheOther() {
    for (Node here : List.of(one, two)) {
      Node there = other(here);
      Tokens revoked = client.connect(here);
      Tokens invalidated = client.connect(here);
      revoked.read(there).expect(200);
      invalidated.read(there).expect(200);

      client.revoke(here, revoked).expect(200);
      revoked.read(there).expect(401);
      client.refresh(there, revoked).expect(400);

      invalidated.call(here, "DELETE", "/api/data").expect(204);
      invalidated.read(there).expect(401);
    }
  }

  @Test
  void aNodeWithAnotherKeyFileRefusesToStart() throws IOException {
    Tokens tokens = client.connect(one);
    new KeyFile(folder.resolve("other.json")).createIfAbsent(JwtAlgorithm.HS256, Instant.now());

    try (Node stranger =
        new Node(folder.resolve("stranger"), settings("other.json", "oauth.jdbc.url", url()))) {
      assertThatThrownBy(() -> Node.startTogether(stranger))
          .hasMessageContainingAll("other.json", "is not the one", "oauth.keyFile");
    }

    tokens.read(two).expect(200);
    Client.get(one, "/health").expect(200);
  }

  @Test
  void whileTheDatabaseIsStoppedEveryoneIsToldToComeBackAndThenAllGoesOn() throws Exception {
    Tokens cached = client.connect(one);
    cached.visit(one).expect(200);
    cached.read(two).expect(200);
    Tokens unseen = client.connect(one);
    Form form = client.begin(one);
    String code = client.begin(one).complete(one);
    List<Function<Node, Answer>> requests =
        List.of(
            cached::read,
            cached::visit,
            unseen::read,
            node -> cached.call(node, "POST", "/mcp"),
            node -> client.refresh(node, cached),
            node -> client.revoke(node, unseen),
            node -> client.redeem(node, code),
            node -> Client.get(node, client.authorizePath("xyz")),
            form::fetch,
            node -> form.submit(node, "demo-1234"));

    int port = postgres.getPort();
    postgres.close();
    try {
      assertThat(AtOnce.times(2 * requests.size(), i -> requests.get(i / 2).apply(node(i))))
          .allSatisfy(Answer::expectUnavailable);
      assertThat(AtOnce.times(2, i -> Client.get(node(i), "/health").status())).containsOnly(503);
      one.awaitLogLine("SEVERE", "The database", "SQLSTATE");
      two.awaitLogLine("SEVERE", "The database", "SQLSTATE");
    } finally {
      postgres = startPostgres(port);
      awaitHealth(one);
      awaitHealth(two);
    }

    assertThat(cached.read(one).member("visits")).isEqualTo("1");
    assertThat(new Tokens(client.refresh(two, cached)).visit(one).member("visits")).isEqualTo("2");
    unseen.read(two).expect(200);
    client.redeem(two, code).expect(200);
    client.redeem(one, form.complete(two)).expect(200);
  }

  private static void awaitHealth(Node node) throws InterruptedException {
    for (int waits = 0; waits < 30 && Client.get(node, "/health").status() != 200; waits++) {
      Thread.sleep(200);
    }
    Client.get(node, "/health").expect(200);
  }

  private static void setClocks(Duration both, int secondsOnTheSecond) throws IOException {
    one.setClockOffset(both);
    two.setClockOffset(both.plusSeconds(secondsOnTheSecond));
  }

  private static Node node(int number) {
    return number % 2 == 0 ? one : two;
  }

  private static Node other(Node node) {
    return node.equals(one) ? two : one;
  }

  private static Map<String, String> settings(String keyFile, String source, String value) {
    return new HashMap<>(
        Map.ofEntries(
            entry("oauth.store", "jdbc"),
            entry(source, value),
            entry("oauth.keyFile", folder.resolve(keyFile).toString()),
            entry("oauth.sessions.cleanup.interval", "PT1S"),
            entry("oauth.configurer", OffsetClock.class.getName())));
  }

  private static String url() {
    return "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/postgres?user=postgres";
  }

  private static EmbeddedPostgres startPostgres(int port) throws IOException {
    return EmbeddedPostgres.builder()
        .setDataDirectory(folder.resolve("postgres"))
        .setCleanDataDirectory(false)
        .setPGStartupWait(Duration.ofMinutes(2))
        .setPort(port)
        .start();
  }
}
