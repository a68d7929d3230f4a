package dev.bearerbound.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.bearerbound.server.TokenRequest;
import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.testing.TestClient;
import dev.bearerbound.testing.TestConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two applications in one container, which share the library's classes. */
class TwoApplicationsTest {
  @TempDir Path folder;

  private ServletContextHandler application(String name) {
    ServletContextHandler handler = new ServletContextHandler("/" + name);
    handler.setCrossContextDispatchSupported(true);
    handler.addServletContainerInitializer(
        (classes, context) -> {
          context.setInitParameter("oauth.dataDir", folder.resolve(name).toString());
          context.setInitParameter("oauth.issuer", "https://example.com/" + name);
          Apps.api(context);
          Apps.serve(
              context,
              "/open",
              (request, response) ->
                  response.getWriter().print(catchThrowable(() -> Bearer.session(request))));
          Apps.serve(
              context,
              "/api/other",
              (request, response) ->
                  request
                      .getServletContext()
                      .getContext("/second")
                      .getRequestDispatcher(request.getParameter("to"))
                      .forward(request, response));
        });
    return handler;
  }

  @Test
  void aTokenOfOneOpensNothingOfTheOtherInAForward() throws Exception {
    ServletContextHandler first = application("first");
    Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    jetty.setHandler(new ContextHandlerCollection(first, application("second")));
    jetty.start();
    try {
      String token =
          Bearerbound.server(first.getServletContext()).issue(TokenRequest.named("Test")).token();
      TestConnection connection = TestClient.at(jetty.getURI().resolve("/first")).withToken(token);

      assertThat(connection.get("/api/key").statusCode()).isEqualTo(200);
      assertThat(connection.get("/api/other?to=/api/key").statusCode()).isEqualTo(401);
      assertThat(connection.get("/api/other?to=/open").body()).contains("No BearerAuthFilter");
    } finally {
      jetty.stop();
    }
  }
}
