package dev.bearerbound.example.containers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.testing.TestConnection;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;

/**
 * Dispatches into a protected path. The filter of /api has no dispatcher element, and that of
 * /strict has them all.
 */
class DispatchIT {
  private static final List<String> WAYS = List.of("FORWARD", "INCLUDE", "ERROR", "ASYNC");
  private static final String ADA = "ran for ada with k";

  @OnEveryContainer
  void aFilterForRequestsOnlyIsPassedByAndTheServletGetsNoSession(Site site) {
    TestConnection ada = connect(site);

    for (String way : WAYS) {
      String body = ada.get(dispatch("/open", way, "/api/who")).body();
      if (way.equals("ASYNC") && site.toString().startsWith("JETTY")) {
        // Jetty adds ASYNC to a filter that is async-supported.
        assertThat(body).isEqualTo(ADA);
      } else {
        assertThat(body)
            .as(way)
            .startsWith("ran for nobody")
            .contains("<dispatcher>" + way + "</dispatcher>");
      }
    }
  }

  @OnEveryContainer
  void aFilterForEveryDispatchKeepsTheServletFromRunningWithoutAToken(Site site) {
    for (String way : WAYS) {
      RawRequest.Reply reply = site.request("GET", dispatch("/open", way, "/strict/who")).send();

      assertThat(reply.body()).as(way).doesNotContain("ran for");
      // What is included cannot set the status or a header.
      assertThat(reply.status()).as(way).isEqualTo(way.equals("INCLUDE") ? 200 : 401);
      assertThat(reply.headers("WWW-Authenticate")).as(way).hasSize(way.equals("INCLUDE") ? 0 : 1);
    }
  }

  @OnEveryContainer
  void aFilterForEveryDispatchLetsATokenIn(Site site) {
    TestConnection ada = connect(site);

    for (String way : WAYS) {
      HttpResponse<String> reply = ada.get(dispatch("/open", way, "/strict/who"));

      assertThat(reply.body()).as(way).isEqualTo(ADA);
      assertThat(reply.statusCode()).as(way).isEqualTo(way.equals("ERROR") ? 410 : 200);
    }
  }

  @OnEveryContainer
  void aRequestThatWasLetInKeepsItsSessionWithinItsProvider(Site site) {
    TestConnection ada = connect(site);

    for (String way : WAYS) {
      assertThat(ada.get(dispatch("/api", way, "/strict/who")).body()).as(way).isEqualTo(ADA);
      // An error page gets the container's own request, so it has the session and no remote user.
      assertThat(ada.get(dispatch("/api", way, "/api/who")).body())
          .as(way)
          .isEqualTo(way.equals("ERROR") ? "ran for null with k" : ADA);
    }
  }

  @OnEveryContainer
  void aDispatchDoesNotCarryASessionToAnotherProvider(Site site) {
    TestConnection ada = connect(site);

    for (String way : List.of("FORWARD", "INCLUDE", "ASYNC")) {
      assertThat(ada.get(dispatch("/api", way, "/other/who")).body())
          .as(way)
          .startsWith("ran for nobody");
    }
  }

  private static String dispatch(String from, String way, String to) {
    return from + "/dispatch?by=" + way + "&to=" + to;
  }

  private static TestConnection connect(Site site) {
    return site.client("").connect(Map.of("key", "k"));
  }
}
