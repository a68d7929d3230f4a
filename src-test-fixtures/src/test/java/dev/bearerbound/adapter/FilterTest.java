package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.header;
import static dev.bearerbound.adapter.Apps.send;
import static dev.bearerbound.adapter.Apps.serve;
import static dev.bearerbound.adapter.Apps.token;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.store.StoreException;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestConnection;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FilterTest {
  private static final AtomicInteger verifications = new AtomicInteger();
  private static final AtomicInteger served = new AtomicInteger();
  private static volatile Apps.Handler handler;

  @RegisterExtension
  static final TestApplication app =
      TestApplication.of(FilterTest::install)
          .withSetting("oauth.scopes", "export")
          .withConfigurer(
              config ->
                  config.tokenValidator(
                      "default", (token, session) -> verifications.incrementAndGet() > 0));

  private static void install(ServletContext context) {
    Filter ownCors =
        (request, response, chain) -> {
          ((HttpServletResponse) response)
              .addHeader("Access-Control-Allow-Origin", "https://app.example");
          ((HttpServletResponse) response)
              .addHeader("Access-Control-Expose-Headers", "X-Own, www-authenticate");
          chain.doFilter(request, response);
        };
    context.addFilter("cors", ownCors).addMappingForUrlPatterns(null, false, "/notes/cors");
    Apps.api(context);
    Bearerbound.protect(context, "/notes/*")
        .setInitParameters(Map.of("scopes", "read", "realm", "Notes"));
    Bearerbound.protect(context, "/notes/*")
        .setInitParameters(Map.of("scopes", "write", "exceptMethods", "get, HEAD"));
    Bearerbound.protect(context, "/notes/admin").setInitParameter("roles", "admin owner");
    Bearerbound.protect(context, "/sync").setAsyncSupported(false);
    for (String pattern : List.of("/notes/*", "/sync", "/open")) {
      serve(
          context,
          pattern,
          (request, response) -> {
            served.incrementAndGet();
            handler.handle(request, response);
          });
    }
  }

  @BeforeEach
  void reset() {
    handler = (request, response) -> {};
    served.set(0);
    verifications.set(0);
  }

  private static TestConnection ada() {
    return token(
        app, request -> request.withGrant(grant -> grant.withSubject("ada").withRoles("owner")));
  }

  private static void answerWithFailureOf(Apps.Handler failing) {
    handler =
        (request, response) ->
            response
                .getWriter()
                .print(catchThrowable(() -> failing.handle(request, response)).getMessage());
  }

  @Test
  void aChallengeNamesTheScopesOfEveryFilterThatTheRequestMeets() {
    assertThat(header(send(app, "GET", "/notes/1"), "WWW-Authenticate"))
        .startsWith("Bearer realm=\"Notes\", scope=\"read\", resource_metadata=");
    assertThat(header(send(app, "POST", "/notes/1"), "WWW-Authenticate"))
        .contains("scope=\"read write\"");
    assertThat(served).hasValue(0);
  }

  @Test
  void aMissingScopeIsA403ThatAsksForAllThatAreNeeded() {
    HttpResponse<String> reply =
        token(app, request -> request.withScopes("read")).post("/notes/1", "{}");

    assertThat(reply.statusCode()).isEqualTo(403);
    assertThat(header(reply, "WWW-Authenticate"))
        .contains("error=\"insufficient_scope\"", "scope=\"read write\"");
    assertThat(served).hasValue(0);
  }

  @Test
  void anExceptedMethodStillNeedsATokenAndTheOtherFiltersScopes() {
    assertThat(token(app, request -> request.withScopes("read")).get("/notes/1").statusCode())
        .isEqualTo(200);
    assertThat(token(app, request -> request.withScopes("write")).get("/notes/1").statusCode())
        .isEqualTo(403);
    assertThat(send(app, "HEAD", "/notes/1").statusCode()).isEqualTo(401);
  }

  @Test
  void anyOneRoleIsEnoughAndNoScopeHelpsWithoutOne() {
    HttpResponse<String> refused =
        token(app, request -> request.withGrant(grant -> grant.withRoles("Admin")))
            .get("/notes/admin");

    assertThat(refused.statusCode()).isEqualTo(403);
    assertThat(header(refused, "WWW-Authenticate")).doesNotContain(" scope=");
    assertThat(ada().get("/notes/admin").statusCode()).isEqualTo(200);
  }

  @Test
  void stackedFiltersVerifyTheTokenOnce() {
    assertThat(ada().post("/notes/admin", "{}").statusCode()).isEqualTo(200);
    assertThat(verifications).hasValue(1);
  }

  @Test
  void aTokenIsReadFromTheHeaderOnlyAndItsSchemeInAnyCase() {
    String token = ada().accessToken();

    assertThat(send(app, "GET", "/notes/1?access_token=" + token).statusCode()).isEqualTo(401);
    assertThat(send(app, "GET", "/notes/1", "Authorization", "Basic " + token).statusCode())
        .isEqualTo(401);
    assertThat(
            send(
                    app,
                    "GET",
                    "/notes/1",
                    "Authorization",
                    "Bearer " + token,
                    "Authorization",
                    "Bearer x")
                .statusCode())
        .isEqualTo(400);
    assertThat(send(app, "GET", "/notes/1", "Authorization", "bEARER  " + token).statusCode())
        .isEqualTo(200);
  }

  @Test
  void theRequestSaysWhoCalls() {
    handler =
        (request, response) ->
            response
                .getWriter()
                .print(
                    List.of(
                        request.getUserPrincipal().getName(),
                        request.getRemoteUser(),
                        request.getAuthType(),
                        request.isUserInRole("owner"),
                        request.isUserInRole("admin"),
                        request.isUserInRole("*"),
                        request.isUserInRole("**")));

    assertThat(ada().get("/notes/1").body())
        .isEqualTo("[ada, ada, Bearer, true, false, false, true]");
  }

  @Test
  void theBodyIsLeftForTheServlet() {
    handler =
        (request, response) -> request.getInputStream().transferTo(response.getOutputStream());

    HttpResponse<String> reply =
        ada()
            .send(
                "/notes/1",
                r ->
                    r.header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString("a=1")));

    assertThat(reply.body()).isEqualTo("a=1");
  }

  @Test
  void anHttpSessionExistsOnlyWhenTheApplicationMakesOne() {
    handler =
        (request, response) ->
            response
                .getWriter()
                .print(request.getSession(false) + " " + request.getSession().isNew());

    HttpResponse<String> reply = ada().get("/notes/1");

    assertThat(reply.body()).isEqualTo("null true");
    assertThat(header(reply, "Set-Cookie")).startsWith("JSESSIONID=");
  }

  @Test
  void anotherThreadSeesTheCallerAndCanWriteTheSession() {
    handler =
        (request, response) -> {
          AsyncContext async = request.startAsync();
          async.start(
              () -> {
                HttpServletRequest later = (HttpServletRequest) async.getRequest();
                Bearer.session(later).setAttribute("key", later.getRemoteUser());
                async.complete();
              });
        };
    TestConnection ada = ada();

    ada.get("/notes/1");

    assertThat(ada.get("/api/key").body()).isEqualTo("ada");
  }

  @Test
  void aFilterThatIsNotAsyncSaysWhatToAdd() {
    answerWithFailureOf((request, response) -> request.startAsync());

    assertThat(ada().get("/sync").body()).contains("<async-supported>true</async-supported>");
  }

  @Test
  void aReadOutsideTheFilterNamesTheMissingMapping() {
    answerWithFailureOf((request, response) -> Bearer.session(request));

    assertThat(ada().get("/open").body()).contains("<url-pattern>/open</url-pattern>");
  }

  @Test
  void aServletCanAskForMoreScopes() {
    handler = (request, response) -> Bearer.challenge(request, response, "export");

    HttpResponse<String> reply = ada().get("/notes/1");

    assertThat(reply.statusCode()).isEqualTo(403);
    assertThat(header(reply, "WWW-Authenticate"))
        .contains("insufficient_scope", "scope=\"read export\"");
  }

  @Test
  void aServletCannotAskForAScopeThatNoClientCouldGet() {
    answerWithFailureOf((request, response) -> Bearer.challenge(request, response, "unheard"));

    assertThat(ada().get("/notes/1").body()).contains("oauth.provider.default.scopes");
  }

  @Test
  void aGrantThatEndsDuringTheRequestGivesA401InPlaceOfWhatWasBegun() {
    handler =
        (request, response) -> {
          response.getWriter().print("half an answer");
          Bearer.session(request).invalidate();
          Bearer.session(request).getAttribute("key");
        };

    HttpResponse<String> reply =
        ada().send("/notes/1", request -> request.header("Origin", "https://app.example"));

    assertThat(reply.statusCode()).isEqualTo(401);
    assertThat(reply.body()).startsWith("{\"error\":\"invalid_token\"");
    assertThat(header(reply, "Access-Control-Allow-Origin")).isEqualTo("*");
  }

  @Test
  void aStoreFailureInTheServletIsA503EvenWhenAFrameworkWrapsIt() {
    handler =
        (request, response) -> {
          throw new ServletException(new StoreException("disk on fire"));
        };

    HttpResponse<String> reply = ada().get("/notes/1");

    assertThat(reply.statusCode()).isEqualTo(503);
    assertThat(reply.headers().map())
        .containsKey("Retry-After")
        .doesNotContainKey("WWW-Authenticate");
    assertThat(reply.body()).doesNotContain("fire");
  }

  @Test
  void theFilterAnswersAPreflightItselfAndNoOtherOptionsRequest() {
    HttpResponse<String> preflight =
        send(
            app,
            "OPTIONS",
            "/notes/1",
            "Origin",
            "https://app.example",
            "Access-Control-Request-Method",
            "DELETE");

    assertThat(preflight.statusCode()).isEqualTo(204);
    assertThat(header(preflight, "Access-Control-Allow-Methods")).isEqualTo("DELETE");
    assertThat(send(app, "OPTIONS", "/notes/1").statusCode()).isEqualTo(401);
    assertThat(served).hasValue(0);
  }

  @Test
  void theApplicationsOwnCorsHeadersAreNotRepeated() {
    HttpResponse<String> reply = send(app, "GET", "/notes/cors", "Origin", "https://app.example");

    assertThat(header(reply, "Access-Control-Allow-Origin")).isEqualTo("https://app.example");
    assertThat(header(reply, "Access-Control-Expose-Headers"))
        .startsWith("X-Own, www-authenticate, Mcp-Session-Id");
  }

  @Test
  void aVeryLongPathStillGetsItsChallenge() {
    assertThat(header(send(app, "GET", "/notes/" + "n".repeat(7500)), "WWW-Authenticate"))
        .endsWith("oauth-protected-resource/notes\"");
  }
}
