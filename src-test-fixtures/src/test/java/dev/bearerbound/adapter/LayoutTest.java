package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.form;
import static dev.bearerbound.adapter.Apps.header;
import static dev.bearerbound.adapter.Apps.send;
import static dev.bearerbound.adapter.Apps.serve;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.servlet.BearerAuthFilter;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.OAuthServlet;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestConnection;
import dev.bearerbound.testing.TestFlow;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Providers and endpoints are what the container's registrations make them. */
class LayoutTest {
  private static final String METADATA = "/.well-known/oauth-authorization-server";

  private static void withForm(ServletContext context) {
    Apps.api(context);
    Bearerbound.setup(context, form(Consent.INLINE, Apps::askForKey), "/provision/*");
  }

  @Test
  void anApplicationInstalledFromCodeRunsUnderAContextPathAndAPrefixAndRestarts() {
    try (TestApplication app =
        TestApplication.of(LayoutTest::withForm)
            .withContextPath("/app")
            .withSetting("oauth.routePrefix", "/.oauth")) {
      TestConnection ada = app.start().client().connect(Apps.KEY);

      app.start();

      assertThat(app.client().withToken(ada.accessToken()).get("/api/key").body())
          .isEqualTo("secret-1234");
      assertThat(send(app, "GET", METADATA).body()).contains(app.url("/.oauth/token").toString());
      assertThat(header(send(app, "GET", "/api/key"), "WWW-Authenticate"))
          .contains(app.url("/.well-known/oauth-protected-resource/api/key").toString());
    }
  }

  @Test
  void revocationAndIntrospectionAreAdvertisedOnlyWhenMapped() {
    try (TestApplication app =
        TestApplication.of(
            context ->
                context
                    .addServlet("oauth", OAuthServlet.class)
                    .addMapping(
                        "/.well-known/*", "/register", "/authorize", "/token", "/revoke"))) {
      assertThat(send(app.start(), "GET", METADATA).body())
          .contains("revocation_endpoint")
          .doesNotContain("introspection_endpoint");
    }
  }

  @Test
  void aFilterOnEverythingLetsOnlyTheLibrarysOwnServletsThrough() {
    try (TestApplication app =
        TestApplication.of(
            context -> {
              withForm(context);
              Bearerbound.protect(context, "/*");
              for (String near :
                  List.of("/token/more", "/tokens", "/provision/other", "/.well-known/other")) {
                serve(context, near, (request, response) -> response.getWriter().print("reached"));
              }
            })) {
      TestConnection ada = app.start().client().connect(Apps.KEY);

      for (String near :
          List.of("/token/more", "/tokens", "/provision/other", "/.well-known/other")) {
        assertThat(send(app, "GET", near).statusCode()).as(near).isEqualTo(401);
        assertThat(ada.get(near).body()).isEqualTo("reached");
      }
    }
  }

  @Test
  void aFilterMappedByServletNameGivesItsProviderThatServletsPaths() {
    try (TestApplication app =
        TestApplication.of(
            context -> {
              Apps.api(context);
              String name = serve(context, "/files/*", (request, response) -> {}).getName();
              FilterRegistration filter = context.addFilter("files", BearerAuthFilter.class);
              filter.setInitParameters(
                  Map.of("provider", " files\n", "scopes", "\n list,\n fetch "));
              filter.addMappingForServletNames(null, true, name);
            })) {
      assertThat(send(app.start(), "GET", "/.well-known/oauth-protected-resource/files/a").body())
          .contains("[\"list\",\"fetch\"]");
      assertThat(
              Apps.token(app, request -> request.withProvider("files"))
                  .get("/files/a")
                  .statusCode())
          .isEqualTo(200);
      assertThat(Apps.token(app, request -> request).get("/files/a").statusCode()).isEqualTo(401);
    }
  }

  @Test
  void anApplicationCanDoWithoutTheFilter() {
    try (TestApplication app =
        TestApplication.of(
            context -> {
              Bearerbound.install(
                  context, config -> config.set("oauth.provider.socket.paths", "/socket"));
              Bearerbound.setup(context, form(Consent.INLINE, Apps::askForKey), "/provision")
                  .setInitParameter("provider", "socket");
              serve(
                  context,
                  "/socket",
                  (request, response) -> {
                    String token = request.getHeader("Authorization").substring("Bearer ".length());
                    response
                        .getWriter()
                        .print(
                            Bearerbound.server(request)
                                .verify(token, "socket")
                                .session()
                                .getAttribute("key"));
                  });
            })) {
      assertThat(app.start().client().connect(Apps.KEY).get("/socket").body())
          .isEqualTo("secret-1234");
    }
  }

  @Test
  void aProviderWithNoFormAsksForConsentAndNamesTheContainersUser() {
    try (TestApplication app =
        TestApplication.of(
            context -> {
              Filter login =
                  (request, response, chain) ->
                      chain.doFilter(
                          new HttpServletRequestWrapper((HttpServletRequest) request) {
                            @Override
                            public Principal getUserPrincipal() {
                              return () -> "grace";
                            }
                          },
                          response);
              context.addFilter("login", login).addMappingForUrlPatterns(null, false, "/authorize");
              Apps.api(context);
            })) {
      TestFlow flow = app.start().client().begin();

      assertThat(flow.page().body()).contains("Test client", "Allow", "Cancel");
      assertThat(
              app.server().verify(flow.allow().finish().accessToken(), "default").token().subject())
          .isEqualTo("grace");
    }
  }

  @Test
  void withNoFormAndNobodySignedInNobodyGetsAToken() {
    try (TestApplication app = TestApplication.of(Apps::api)) {
      assertThat(app.start().client().begin().error()).contains("access_denied");
    }
  }
}
