package dev.bearerbound.internal.fetch;

import static dev.bearerbound.internal.fetch.HttpsFetcher.MAX_IN_PROGRESS;
import static dev.bearerbound.internal.fetch.HttpsFetcher.MAX_PER_SITE;
import static dev.bearerbound.internal.fetch.LoopbackNetwork.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class FetchesInProgressTest {
  private static final String TIMED_OUT = "its host did not answer within 0.02 seconds";
  private static final String SITE_BUSY =
      "too many fetches from its host are in progress; try again shortly";
  private static final String STOPPING = "this server is stopping";

  private final LoopbackNetwork network = new LoopbackNetwork();
  private final Semaphore asked = new Semaphore(0);
  private final Semaphore answers = new Semaphore(0);
  private Fetcher fetcher = withLimit(Duration.ofMillis(20));
  private ServerSocket silent;

  @BeforeEach
  void listenAndNeverAnswer() throws Exception {
    silent = new ServerSocket(0, 50, LOOPBACK);
  }

  @AfterEach
  void stop() throws Exception {
    answers.release(1_000);
    fetcher.close();
    silent.close();
  }

  @Test
  void stuckLookUpsHoldTheirSlotsUntilTheyEndAndThenConnectToNothing() throws Exception {
    makeLookUpsStick();
    for (int i = 0; i < MAX_IN_PROGRESS; i++) {
      assertThat(failureOf("site" + i + ".test")).isEqualTo(TIMED_OUT);
    }
    assertThat(failureOf("docs.test"))
        .isEqualTo("too many fetches are in progress; try again shortly");

    asked.acquire(MAX_IN_PROGRESS);
    answers.release(MAX_IN_PROGRESS);
    awaitThreads();

    assertThat(network.attempts).isEmpty();
    assertThat(failureOf("docs.test")).isEqualTo(TIMED_OUT);
  }

  @Test
  void oneSiteGetsOnlyItsShareHoweverItIsSpelled() {
    makeLookUpsStick();
    for (int i = 0; i < MAX_PER_SITE; i++) {
      assertThat(failureOf("n" + i + ".slow.test")).isEqualTo(TIMED_OUT);
      assertThat(failureOf("127.0.0." + i)).isEqualTo(TIMED_OUT);
    }

    assertThat(List.of("slow.test", "SLOW.test.", "a.b.slow.test", "[::1]"))
        .map(this::failureOf)
        .containsOnly(SITE_BUSY);
    assertThat(failureOf("docs.test")).isEqualTo(TIMED_OUT);
  }

  @Test
  void aHandshakeThatGetsNoAnswerEndsAtTheDeadlineWithItsThread() throws Exception {
    fetcher = withLimit(Duration.ofSeconds(1));

    assertThat(failureOf("docs.test")).startsWith("its host did not answer within 1 ");
    awaitThreads();
    assertThat(network.sockets).allMatch(Socket::isClosed);
  }

  @Test
  void aHostThatHangsUpInTheHandshakeIsNamed() throws Exception {
    fetcher = withLimit(Duration.ofMinutes(1));
    CompletableFuture<String> failure = CompletableFuture.supplyAsync(() -> failureOf("docs.test"));

    silent.accept().close();

    assertThat(failure.get()).isEqualTo("no secure connection could be made to its host");
  }

  @Test
  void closingEndsAFetchAndItsThreadAndAdmitsNoOther() throws Exception {
    fetcher = withLimit(Duration.ofHours(1));
    CompletableFuture<String> failure = CompletableFuture.supplyAsync(() -> failureOf("docs.test"));
    try (Socket accepted = silent.accept()) {
      assertThat(accepted.getInputStream().read()).isPositive();

      fetcher.close();

      assertThat(network.threads).noneMatch(Thread::isAlive);
      assertThat(failure.get()).isEqualTo(STOPPING);
      assertThat(failureOf("docs.test")).isEqualTo(STOPPING);
      assertThat(network.lookUps).hasSize(1);
    }
  }

  @Test
  void anInterruptedCallerGivesUpAndStaysInterrupted() {
    fetcher = withLimit(Duration.ofHours(1));
    Thread.currentThread().interrupt();

    assertThat(failureOf("docs.test")).isEqualTo("the request was interrupted");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void theThreadIsADaemonWithoutTheCallersClassLoader() throws Exception {
    makeLookUpsStick();
    ClassLoader application = new ClassLoader() {};
    Thread caller = new Thread(() -> failureOf("docs.test"));
    caller.setContextClassLoader(application);
    caller.start();
    asked.acquire();

    assertThat(network.threads.get(0).isDaemon()).isTrue();
    assertThat(network.threads.get(0).getContextClassLoader()).isNotSameAs(application);
    caller.join();
  }

  private Fetcher withLimit(Duration limit) {
    return new HttpsFetcher(true, Clock.systemUTC(), network, limit);
  }

  private void makeLookUpsStick() {
    network.resolver =
        name -> {
          asked.release();
          answers.acquireUninterruptibly();
          return List.of(LOOPBACK);
        };
  }

  private void awaitThreads() throws InterruptedException {
    for (Thread thread : network.threads) {
      thread.join();
    }
  }

  private String failureOf(String host) {
    try {
      return "fetched " + fetcher.get(URI.create("https://" + host + ":" + silent.getLocalPort()));
    } catch (FetchException e) {
      return e.getMessage();
    }
  }
}
