package dev.bearerbound.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.server.TokenRequest;
import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.Provision;
import dev.bearerbound.servlet.ProvisionServlet;
import dev.bearerbound.testing.TestApplication;
import dev.bearerbound.testing.TestConnection;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The pieces from which the tests of the servlet module put applications together. */
final class Apps {
  static final Map<String, String> KEY = Map.of("api_key", "secret-1234");
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  interface FormHandler {
    void handle(Provision provision, HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  private Apps() {}

  static ServletRegistration.Dynamic serve(
      ServletContext context, String pattern, Handler handler) {
    ServletRegistration.Dynamic servlet =
        context.addServlet(
            pattern,
            new HttpServlet() {
              @Override
              protected void service(HttpServletRequest request, HttpServletResponse response)
                  throws IOException, ServletException {
                handler.handle(request, response);
              }
            });
    servlet.addMapping(pattern);
    servlet.setAsyncSupported(true);
    return servlet;
  }

  static ProvisionServlet form(Consent consent, FormHandler handler) {
    return new ProvisionServlet(consent) {
      @Override
      protected void service(HttpServletRequest request, HttpServletResponse response)
          throws IOException, ServletException {
        handler.handle(provision(request), request, response);
      }
    };
  }

  static void askForKey(Provision provision, HttpServletRequest request, HttpServletResponse unused)
      throws IOException {
    if (request.getMethod().equals("GET")) {
      provision.page(
          "Connect", "<form method=post><input name=api_key><button>Connect</button></form>");
    } else {
      provision.session().setAttribute("key", request.getParameter("api_key"));
      provision.complete(grant -> grant.withSubject("ada"));
    }
  }

  /** The server, and /api/*, which answers with the key in the session. */
  static void api(ServletContext context) {
    Bearerbound.install(context, config -> config.set("oauth.jwt.algorithm", "HS256"));
    Bearerbound.protect(context, "/api/*");
    serve(
        context,
        "/api/*",
        (request, response) ->
            response
                .getOutputStream()
                .write(
                    String.valueOf(Bearer.session(request).getAttribute("key")).getBytes(UTF_8)));
  }

  static TestConnection token(TestApplication app, UnaryOperator<TokenRequest> request) {
    return app.client()
        .withToken(app.server().issue(request.apply(TokenRequest.named("Test"))).token());
  }

  static HttpResponse<String> send(
      TestApplication app, String method, String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(app.url(path)).method(method, HttpRequest.BodyPublishers.noBody());
    return HTTP.sendAsync(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }

  static String header(HttpResponse<?> reply, String name) {
    return String.join(" | ", reply.headers().allValues(name));
  }
}
