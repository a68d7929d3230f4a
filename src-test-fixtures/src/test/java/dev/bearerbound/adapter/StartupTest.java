package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.form;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.bearerbound.servlet.BearerAuthFilter;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.OAuthServlet;
import dev.bearerbound.servlet.ProvisionServlet;
import dev.bearerbound.testing.TestApplication;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be known to be wrong at start-up fails there, and says what to change. */
class StartupTest {

  private static String failureOf(Consumer<ServletContext> installer) {
    try (TestApplication app = TestApplication.of(installer)) {
      return catchThrowableOfType(IllegalStateException.class, app::start).getMessage();
    }
  }

  private static String failureWith(Consumer<ServletContext> more) {
    return failureOf(((Consumer<ServletContext>) Apps::api).andThen(more));
  }

  static final class KeyForm extends ProvisionServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      Apps.askForKey(provision(request), request, response);
    }
  }

  private static ProvisionServlet anyForm() {
    return form(Consent.INLINE, Apps::askForKey);
  }

  @Test
  void aFilterWithoutTheServletGivesTheLinesToAdd() {
    assertThat(failureOf(context -> Bearerbound.protect(context, "/api/*")))
        .contains(
            "<servlet-class>dev.bearerbound.servlet.OAuthServlet",
            "<url-pattern>/.well-known/*</url-pattern>",
            "<url-pattern>/token</url-pattern>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/.well-known/*", "/register", "/authorize", "/token"})
  void anEndpointThatIsNotMappedIsNamed(String missing) {
    String message =
        failureOf(
            context -> {
              ServletRegistration servlet = context.addServlet("auth", OAuthServlet.class);
              Stream.of("/.well-known/*", "/register", "/authorize", "/token")
                  .filter(p -> !p.equals(missing))
                  .forEach(servlet::addMapping);
              Bearerbound.protect(context, "/api/*");
            });

    assertThat(message)
        .contains(
            "<servlet-name>auth</servlet-name><url-pattern>"
                + missing
                + "</url-pattern></servlet-mapping>");
  }

  @Test
  void anEndpointThatAnotherServletShadowsIsNotMapped() {
    assertThat(
            failureWith(
                context ->
                    Apps.serve(context, "/.well-known/jwks.json", (request, response) -> {})))
        .contains("not mapped to /.well-known/*");
  }

  @ParameterizedTest
  @CsvSource({
    "role, admin, Did you mean roles?",
    "Scopes, read, Did you mean scopes?",
    "roles, ' ', is empty",
    "scopes, ',', is empty",
    "scopes, openid, not openid",
    "exceptMethods, GTE, must list methods",
    "realm, a\"b, no quote",
    "provider, my provider, letters"
  })
  void aMistakenInitParamNeverLeavesAPathOpen(String name, String value, String advice) {
    assertThat(
            failureWith(
                context -> Bearerbound.protect(context, "/admin").setInitParameter(name, value)))
        .contains('"' + name + '"', advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/api/*", "/api/inner/*", "/api", "/*", "*.json"})
  void twoProvidersCannotClaimOnePath(String pattern) {
    assertThat(
            failureWith(
                context ->
                    Bearerbound.protect(context, pattern).setInitParameter("provider", "other")))
        .contains("\"default\"", "\"other\"", "claim the same paths");
  }

  @ParameterizedTest
  @CsvSource({"/, Use <url-pattern>/*", "/admin/**, is no pattern", "/admin*, is no pattern"})
  void aPatternThatWouldNotMatchWhatItSeemsToIsRefused(String pattern, String advice) {
    assertThat(failureWith(context -> Bearerbound.protect(context, pattern)))
        .containsAnyOf(advice, "Servlet Spec 12.2 violation");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/*"})
  void aSetupServletThatCatchesAProtectedPathIsRefused(String catchAll) {
    String message =
        failureWith(
            context -> {
              Bearerbound.protect(context, "/served-by-a-filter/*");
              Bearerbound.setup(context, anyForm(), catchAll);
            });

    assertThat(message).contains("cannot protect /served-by-a-filter/*");
  }

  @Test
  void aFilterThatIsMappedToNothingIsRefused() {
    assertThat(failureWith(context -> context.addFilter("idle", BearerAuthFilter.class)))
        .contains("<filter-mapping><filter-name>idle</filter-name>");
  }

  @Test
  void aSetupServletNeedsAFilterOfItsProvider() {
    assertThat(
            failureWith(
                context ->
                    Bearerbound.setup(context, anyForm(), "/setup")
                        .setInitParameter("provider", "calender")))
        .contains("\"calender\", which no filter names", "<param-value>calender</param-value>");
  }

  @Test
  void aSetupServletNeedsAMapping() {
    assertThat(failureWith(context -> context.addServlet("setup", anyForm())))
        .contains("<servlet-name>setup</servlet-name>");
  }

  @Test
  void aProviderHasOneSetupServlet() {
    assertThat(
            failureWith(
                context ->
                    Stream.of("/one", "/two")
                        .forEach(path -> Bearerbound.setup(context, anyForm(), path))))
        .contains("two setup servlets");
  }

  @Test
  void aSetupServletMayHaveInitParamsButNoMisspeltProvider() {
    assertThat(
            failureWith(
                context ->
                    Bearerbound.setup(context, anyForm(), "/setup")
                        .setInitParameter("Provder", "x")))
        .contains("misspelling of provider");

    try (TestApplication app =
        TestApplication.of(
            context -> {
              Apps.api(context);
              Bearerbound.setup(context, anyForm(), "/setup").setInitParameter("upstream", "x");
            })) {
      assertThat(app.start().client().connect(Apps.KEY).get("/api/key").body())
          .isEqualTo("secret-1234");
    }
  }

  @Test
  void aFormWhoseClassCannotBeFoundByNameWorksAsUnderTheSourceLauncher() throws Exception {
    byte[] code;
    try (InputStream in = getClass().getResourceAsStream("StartupTest$KeyForm.class")) {
      code = in.readAllBytes();
    }
    Class<?> hidden = MethodHandles.lookup().defineHiddenClass(code, true).lookupClass();
    ProvisionServlet form = (ProvisionServlet) hidden.getDeclaredConstructor().newInstance();

    try (TestApplication app =
        TestApplication.of(
            context -> {
              Apps.api(context);
              Bearerbound.setup(context, form, "/setup");
            })) {
      assertThat(app.start().client().connect(Apps.KEY).get("/api/key").body())
          .isEqualTo("secret-1234");
    }
  }

  @Test
  void aSettingOnTheServletIsSentToItsPlace() {
    assertThat(
            failureWith(
                context ->
                    context
                        .getServletRegistration("bearerbound")
                        .setInitParameter("oauth.issuer", "https://a.example")))
        .contains("<context-param>");
  }

  @ParameterizedTest
  @CsvSource({
    "oauth.isuer, https://a.example, Did you mean oauth.issuer?",
    "oauth.tokenExpiration, soon, oauth.tokenExpiration",
    "oauth.provider.nobody.scopes, read, which no filter names",
    "oauth.configurer, com.example.Missing, not in the application",
    "oauth.configurer, java.lang.String, implements OAuthConfigurer"
  })
  void aMistakenSettingIsNamed(String name, String value, String advice) {
    assertThat(
            failureOf(
                ((Consumer<ServletContext>) context -> context.setInitParameter(name, value))
                    .andThen(Apps::api)))
        .contains(advice);
  }

  @Test
  void aValidatorForNoProviderWouldCheckNothing() {
    try (TestApplication app =
        TestApplication.of(Apps::api)
            .withConfigurer(
                config -> config.tokenValidator("defualt", (token, session) -> false))) {
      assertThatThrownBy(app::start)
          .hasMessageContaining("A token validator is for the provider \"defualt\"");
    }
  }

  @Test
  void aFolderThatCannotBeWrittenIsNamed(@TempDir Path folder) throws IOException {
    Path below = Files.createFile(folder.resolve("file")).resolve("data");
    try (TestApplication app =
        TestApplication.of(Apps::api).withSetting("oauth.dataDir", below.toString())) {
      assertThatThrownBy(app::start)
          .hasMessageContaining(below.toString())
          .hasMessageContaining("oauth.dataDir");
    }
  }

  @Test
  void installingOverAnotherServletsPathSuggestsAPrefix() {
    assertThat(
            failureOf(
                ((Consumer<ServletContext>)
                        context -> Apps.serve(context, "/token", (request, response) -> {}))
                    .andThen(Apps::api)))
        .contains("[/token]", "oauth.routePrefix");
  }

  @Test
  void thereIsNoServerBeforeTheFiltersStart() {
    assertThat(failureWith(Bearerbound::server)).contains("starts with the filters");
  }

  @Test
  void stoppingLeavesNoThread() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    List<Thread> ours;
    try (TestApplication app = TestApplication.of(Apps::api)) {
      app.start();
      ours =
          Thread.getAllStackTraces().keySet().stream()
              .filter(t -> !before.contains(t) && t.getName().startsWith("bearerbound"))
              .toList();
    }

    assertThat(ours).hasSize(2).noneMatch(Thread::isAlive);
  }
}
