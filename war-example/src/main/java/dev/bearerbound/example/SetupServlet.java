package dev.bearerbound.example;

import static java.util.Objects.requireNonNullElse;

import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.Provision;
import dev.bearerbound.servlet.ProvisionServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Asks for the API key, in the middle of the OAuth flow. */
public class SetupServlet extends ProvisionServlet {
  private static final String FORM =
      """
      <form method="post">
        <p role="alert">%s</p>
        <label for="username">User name</label>
        <input id="username" name="username" value="%s" maxlength="100" required autocomplete="username">
        <label for="api_key">API key</label>
        <input id="api_key" name="api_key" type="password" required autocomplete="off" aria-describedby="hint">
        <p id="hint" class="hint">Any key that starts with <code>demo-</code> works here.
        It is stored encrypted, and is not shown to the application that asks.</p>
        <button>Connect</button>
      </form>
      """;

  public SetupServlet() {
    super(Consent.INLINE);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    show(provision(request), "", "");
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Provision provision = provision(request);
    String username = requireNonNullElse(request.getParameter("username"), "").strip();
    String apiKey = requireNonNullElse(request.getParameter("api_key"), "").strip();
    if (username.isEmpty() || username.length() > 100) {
      show(provision, "Enter a user name of up to 100 characters.", "");
      return;
    }
    // A REAL CHECK GOES HERE: call your service with the key, and take the subject and the roles
    // from its answer. This demonstration believes whatever name is typed.
    if (!apiKey.startsWith("demo-") || apiKey.length() > 1000) {
      show(
          provision,
          "That key was not accepted. It must start with demo-, and not be overlong.",
          username);
      return;
    }
    provision.session().set(Credentials.KEY, new Credentials(apiKey));
    provision.complete(
        grant -> {
          grant.withSubject(username);
          if (apiKey.startsWith("demo-admin-")) {
            grant.withRoles("admin");
          }
        });
  }

  private static void show(Provision provision, String problem, String username)
      throws IOException {
    provision.page(
        "Connect your account",
        FORM.formatted(Provision.escape(problem), Provision.escape(username)));
  }
}
