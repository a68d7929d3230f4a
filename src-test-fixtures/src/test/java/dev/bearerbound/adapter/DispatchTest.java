package dev.bearerbound.adapter;

import static dev.bearerbound.adapter.Apps.send;
import static dev.bearerbound.adapter.Apps.serve;
import static dev.bearerbound.adapter.Apps.token;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.BearerAuthFilter;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestConnection;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forwards and includes into a protected path, with a filter that is mapped for them and not. */
class DispatchTest {
  @RegisterExtension static final TestApplication app = TestApplication.of(DispatchTest::install);

  private static void install(ServletContext context) {
    Apps.api(context);
    FilterRegistration requestsOnly = context.addFilter("calendar", BearerAuthFilter.class);
    requestsOnly.setInitParameter("provider", "calendar");
    requestsOnly.addMappingForUrlPatterns(null, true, "/calendar/*");
    serve(
        context,
        "/calendar/events",
        (request, response) -> {
          Throwable failure = catchThrowable(() -> Bearer.session(request));
          response.getOutputStream().print(failure == null ? "opened" : failure.getMessage());
        });
    Apps.Handler dispatch =
        (request, response) -> {
          RequestDispatcher dispatcher = request.getRequestDispatcher(request.getParameter("to"));
          if (request.getParameter("how").equals("forward")) {
            dispatcher.forward(request, response);
          } else {
            dispatcher.include(request, response);
          }
        };
    List.of("/open", "/api/go", "/calendar/go").forEach(path -> serve(context, path, dispatch));
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "include"})
  void aFilterThatIsMappedForDispatchesChecksThem(String how) {
    String query = "?to=/api/key&how=" + how;
    TestConnection ada = app.connectWith(session -> session.setAttribute("key", "secret"));

    assertThat(send(app, "GET", "/open" + query).body()).contains("unauthorized");
    assertThat(
            token(app, request -> request.withProvider("calendar"))
                .get("/calendar/go" + query)
                .body())
        .contains("invalid_token");
    assertThat(ada.get("/open" + query).body()).isEqualTo("secret");
    assertThat(ada.get("/api/go" + query).body()).isEqualTo("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "include"})
  void aDispatchThatPassesTheFilterByOpensNoSessionButThatOfItsOwnProvider(String how) {
    String query = "?to=/calendar/events&how=" + how;
    String advice = "<dispatcher>" + how.toUpperCase(Locale.ROOT) + "</dispatcher>";

    assertThat(send(app, "GET", "/open" + query).body()).contains(advice);
    assertThat(token(app, request -> request).get("/api/go" + query).body()).contains(advice);
    assertThat(
            token(app, request -> request.withProvider("calendar"))
                .get("/calendar/go" + query)
                .body())
        .isEqualTo("opened");
  }
}
