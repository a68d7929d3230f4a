package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.form;
import static dev.bearerbound.adapter.Apps.header;
import static dev.bearerbound.adapter.Apps.send;
import static dev.bearerbound.adapter.Apps.serve;
import static dev.bearerbound.adapter.Apps.token;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.Consent;
import dev.bearerbound.store.StoreException;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestFlow;
import jakarta.servlet.ServletContext;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What must not cross from one form, path or half-written reply to another. */
class BoundariesTest {
  private static volatile Apps.FormHandler onPost;
  private static volatile Apps.Handler onApi;

  @RegisterExtension static final TestApplication app = TestApplication.of(BoundariesTest::install);

  private static void install(ServletContext context) {
    Apps.api(context);
    Bearerbound.protect(context, "/notes/*").setInitParameter("scopes", "read");
    Bearerbound.protect(context, "/admin/*").setInitParameter("scopes", "admin");
    Bearerbound.protect(context, "/other/*").setInitParameter("provider", "other");
    serve(context, "/notes/*", (request, response) -> onApi.handle(request, response));
    Bearerbound.setup(
        context,
        form(
            Consent.INLINE,
            (provision, request, response) ->
                (request.getMethod().equals("GET") ? (Apps.FormHandler) Apps::askForKey : onPost)
                    .handle(provision, request, response)),
        "/provision");
    Bearerbound.setup(context, form(Consent.INLINE, Apps::askForKey), "/other-form")
        .setInitParameter("provider", "other");
  }

  private static HttpResponse<String> submitted() {
    return app.client().begin().submit(Apps.KEY).page();
  }

  private static HttpResponse<String> notes() {
    return token(app, request -> request).get("/notes/1");
  }

  @Test
  void aFormThatIncludesAProtectedPathNeedsATokenLikeAnyoneElse() {
    onApi = (request, response) -> response.getOutputStream().print("private notes");
    onPost =
        (provision, request, response) ->
            request.getRequestDispatcher("/notes/1").include(request, response);

    assertThat(submitted().body()).contains("unauthorized").doesNotContain("private notes");
  }

  @Test
  void aFlowCannotBeForwardedToAnotherProvidersForm() {
    onPost =
        (provision, request, response) -> {
          Throwable failure =
              catchThrowable(
                  () -> request.getRequestDispatcher("/other-form").forward(request, response));
          response.getOutputStream().print(String.valueOf(failure));
        };

    assertThat(submitted().body()).contains("the form of another provider");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFormCanBeSentAgainAndAgainEvenIfItFailsAfterItsPage(boolean fails) {
    onPost =
        (provision, request, response) -> {
          provision.page("Again", "<form method=post></form>");
          response.flushBuffer();
          if (fails) {
            throw new StoreException("the disk is gone");
          }
        };
    TestFlow flow = app.client().begin();

    for (int i = 0; i < 20; i++) {
      assertThat(flow.submit(Map.of()).page().statusCode()).isEqualTo(200);
    }
  }

  @Test
  void anErrorPageHasNothingOfWhatTheFormHadWritten() {
    onPost =
        (provision, request, response) -> {
          response.setHeader("X-Partial", "partial");
          response.getOutputStream().print("partial");
          throw new StoreException("the disk is gone");
        };

    HttpResponse<String> page = submitted();

    assertThat(page.statusCode()).isEqualTo(503);
    assertThat(page.body() + header(page, "X-Partial")).doesNotContain("partial");
  }

  @Test
  void aChallengeHasNothingOfWhatTheApplicationHadWritten() {
    onApi =
        (request, response) -> {
          response.setHeader("X-Partial", "partial");
          response.getOutputStream().print("partial");
          Bearer.challenge(request, response, "admin");
        };

    HttpResponse<String> reply = notes();

    assertThat(reply.statusCode()).isEqualTo(403);
    assertThat(reply.body() + header(reply, "X-Partial")).doesNotContain("partial");
  }

  @Test
  void aChallengeDoesNotAskForTheScopesOfOtherPaths() {
    assertThat(header(send(app, "GET", "/notes/1"), "WWW-Authenticate")).contains("scope=\"read\"");
  }

  @Test
  void anApplicationsOwnFailureIsNotTakenForAnEndedGrant() {
    onApi =
        (request, response) -> {
          throw new IllegalStateException("broken");
        };

    assertThat(notes().statusCode()).isEqualTo(500);
  }
}
