package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.KEY;
import static dev.bearerbound.adapter.Apps.form;
import static dev.bearerbound.adapter.Apps.header;
import static dev.bearerbound.adapter.Apps.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.ClientInfo;
import dev.bearerbound.server.TokenRequest;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.Provision;
import dev.bearerbound.servlet.ProvisionServlet;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestFlow;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetupFormTest {
  private static final AtomicInteger runs = new AtomicInteger();
  private static volatile Apps.FormHandler handler;

  @RegisterExtension static final TestApplication app = TestApplication.of(SetupFormTest::install);

  private static void install(ServletContext context) {
    Apps.api(context);
    Bearerbound.protect(context, "/scoped/*").setInitParameter("scopes", "read write");
    Apps.serve(
        context,
        "/portal",
        (request, response) ->
            request.getRequestDispatcher("/provision").include(request, response));
    Bearerbound.setup(
        context,
        new ProvisionServlet(Consent.INLINE) {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response)
              throws IOException, ServletException {
            runs.incrementAndGet();
            handler.handle(provision(request), request, response);
          }

          @Override
          protected String flowId(HttpServletRequest request) {
            return "/callback".equals(request.getPathInfo()) ? request.getParameter("state") : null;
          }
        },
        "/provision/*");
    Bearerbound.protect(context, "/asked/*").setInitParameter("provider", "asked");
    Bearerbound.setup(context, form(Consent.PAGE, Apps::askForKey), "/ask")
        .setInitParameter("provider", "asked");
  }

  @BeforeEach
  void reset() {
    handler = Apps::askForKey;
    runs.set(0);
  }

  private static void onPost(Apps.FormHandler post) {
    handler =
        (provision, request, response) ->
            (request.getMethod().equals("GET") ? (Apps.FormHandler) Apps::askForKey : post)
                .handle(provision, request, response);
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH"})
  void theSubclassRunsForNoMethodOutsideAFlow(String method) {
    assertThat(send(app, method, "/provision").statusCode()).isEqualTo(400);
    assertThat(runs).hasValue(0);
  }

  @Test
  void theFormComesWithItsNoticeAndCannotBeCachedOrFramed() {
    HttpResponse<String> page = app.client().begin().page();

    assertThat(page.body())
        .contains("Test client", "http://127.0.0.1", "chose this name itself", "Cancel");
    assertThat(header(page, "Content-Type")).isEqualToIgnoringCase("text/html;charset=UTF-8");
    assertThat(header(page, "Cache-Control")).isEqualTo("no-store");
    assertThat(header(page, "X-Frame-Options")).isEqualTo("DENY");
    assertThat(header(page, "Content-Security-Policy")).isEqualTo("frame-ancestors 'none'");
    assertThat(header(page, "Referrer-Policy")).isEqualTo("same-origin");
    assertThat(page.headers().map())
        .doesNotContainKeys(
            "Access-Control-Allow-Origin", "Cross-Origin-Opener-Policy", "Set-Cookie");
  }

  @Test
  void byDefaultTheLibraryAsksBeforeTheFormIsShown() {
    TestFlow flow = app.client().withResource("asked").begin();

    assertThat(flow.page().body()).contains("Test client", "Allow").doesNotContain("api_key");
    assertThat(header(flow.page(), "Content-Security-Policy"))
        .contains("default-src 'none'")
        .doesNotContain("form-action");
    String token = flow.allow().submit(KEY).finish().accessToken();
    assertThat(app.server().verify(token, "asked").session().getAttribute("key"))
        .isEqualTo("secret-1234");
  }

  @Test
  void aFlowDoesNotRunInTheFormOfAnotherProvider() {
    TestFlow flow = app.client().withResource("asked").begin().allow();

    assertThat(flow.open("/provision?" + flow.page().uri().getQuery()).page().statusCode())
        .isEqualTo(400);
    assertThat(runs).hasValue(0);
  }

  @Test
  void whatIsTypedArrivesInUtf8() {
    assertThat(app.client().connect(Map.of("api_key", "clé-鍵-🔑")).get("/api/key").body())
        .isEqualTo("clé-鍵-🔑");
  }

  @Test
  void aFormOfSeveralPagesKeepsWhatItHasCollected() {
    handler =
        (provision, request, response) -> {
          if (request.getMethod().equals("GET")) {
            provision.page(
                "One",
                "<form method=post action='%s'><input name=team></form>"
                    .formatted(Provision.escape(provision.url("two?x=1"))));
          } else if (request.getParameter("team") != null) {
            provision
                .session()
                .setAttribute(
                    "team",
                    request.getPathInfo()
                        + request.getParameter("x")
                        + request.getParameter("team"));
            provision.page("Two", "<form method=post><input name=api_key></form>");
          } else {
            provision
                .session()
                .setAttribute(
                    "key",
                    provision.session().getAttribute("team") + request.getParameter("api_key"));
            provision.complete();
          }
        };

    assertThat(
            app.client()
                .begin()
                .submit(Map.of("team", "/red/"))
                .submit(KEY)
                .finish()
                .get("/api/key")
                .body())
        .isEqualTo("/two1/red/secret-1234");
  }

  @Test
  void oneOfItsPagesCanForwardToAnother() {
    onPost(
        (provision, request, response) -> {
          if (request.getPathInfo() == null) {
            request.getRequestDispatcher("/provision/last").forward(request, response);
          } else {
            Apps.askForKey(provision, request, response);
          }
        });

    assertThat(app.client().connect(KEY).get("/api/key").body()).isEqualTo("secret-1234");
  }

  @Test
  void aCallbackFromAnotherServiceResumesTheFlowInItsOwnBrowserOnly() {
    handler =
        (provision, request, response) -> {
          if ("/callback".equals(request.getPathInfo())) {
            provision.complete(grant -> grant.withSubject(request.getParameter("user")));
          } else {
            provision.page("Sign in", "<form method=post><input name=api_key></form>");
            response.setHeader("X-Flow", provision.flowId());
          }
        };
    TestFlow flow = app.client().begin().submit(KEY);
    String callback = "/provision/callback?user=grace&state=" + header(flow.page(), "X-Flow");

    assertThat(app.client().begin().open(callback).page().statusCode()).isEqualTo(400);
    assertThat(
            app.server()
                .verify(flow.open(callback).finish().accessToken(), "default")
                .token()
                .subject())
        .isEqualTo("grace");
  }

  @Test
  void aMalformedQueryDoesNotReachTheSubclassThatReadsTheFlowsId() {
    HttpResponse<String> page = app.client().begin().open("/provision/callback?state=%ff").page();

    assertThat(page.statusCode()).isEqualTo(400);
    assertThat(page.body()).contains("The parameters are malformed");
  }

  @Test
  void theParametersOfARequestWithNoCookieAreNotParsed() {
    HttpResponse<String> page = send(app, "GET", "/provision/callback?state=%ff");

    assertThat(page.statusCode()).isEqualTo(400);
    assertThat(page.body()).contains("cookie").doesNotContain("malformed");
  }

  @Test
  void anotherServletCannotIncludeTheForm() {
    TestFlow flow = app.client().begin();
    runs.set(0);

    assertThat(flow.open("/portal?" + flow.page().uri().getQuery()).page().body())
        .contains("cannot be included");
    assertThat(runs).hasValue(0);
  }

  @Test
  void theFormIsToldWhoAsksForWhat() {
    handler =
        (provision, request, response) -> {
          ClientInfo client = provision.client();
          response
              .getWriter()
              .print(
                  List.of(
                      client.name(),
                      client.returnHost(),
                      client.selfDeclared(),
                      provision.requestedScopes()));
        };

    assertThat(app.client().withScopes("read", "unknown").begin().page().body())
        .isEqualTo("[Test client, http://127.0.0.1, true, [read]]");
  }

  @Test
  void completingWithNoPostConnectsNothing() {
    handler = (provision, request, response) -> provision.complete();

    HttpResponse<String> page = app.client().begin().page();

    assertThat(page.statusCode()).isEqualTo(403);
    assertThat(header(page, "Location")).isEmpty();
  }

  @Test
  void theApplicationCanDeny() {
    onPost((provision, request, response) -> provision.deny());

    assertThat(app.client().begin().submit(KEY).error()).contains("access_denied");
  }

  @Test
  void anApplicationThatDrawsItsOwnPageGetsTheNoticeWithCancel() {
    handler =
        (provision, request, response) -> response.getWriter().print(provision.consentNotice());
    TestFlow flow = app.client().begin();

    assertThat(flow.page().body()).contains("Test client");
    assertThat(flow.cancel().error()).contains("access_denied");
  }

  @Test
  void aClientsNameAndATitleStayText() {
    handler = (provision, request, response) -> provision.page("<i>{{body}}", "");
    URI link =
        app.server()
            .issue(TokenRequest.named("<script>'\"&{{facts}}$1").withSetup(true))
            .setupUrl()
            .orElseThrow();

    assertThat(app.client().open(link).page().body())
        .contains(
            "&lt;script&gt;&#39;&quot;&amp;{{facts}}$1",
            "<h1>&lt;i&gt;{{body}}</h1>",
            "connection that already exists")
        .doesNotContain("<script>");
  }

  @Test
  void claimsPastTheLimitOfATokenGiveAPageThatNamesIt() {
    onPost(
        (provision, request, response) ->
            provision.complete(grant -> grant.withClaim("big", "x".repeat(6000))));

    HttpResponse<String> page = app.client().begin().submit(KEY).page();

    assertThat(page.statusCode()).isEqualTo(400);
    assertThat(page.body()).contains("6 KiB");
  }

  @Test
  void aValuePastTheLimitOfASessionGivesAPageThatNamesIt() {
    onPost(
        (provision, request, response) ->
            provision.session().setAttribute("big", "x".repeat(1 << 20)));

    HttpResponse<String> page = app.client().begin().submit(KEY).page();

    assertThat(page.statusCode()).isEqualTo(400);
    assertThat(page.body()).contains("1 MiB");
  }
}
