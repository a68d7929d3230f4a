package dev.bearerbound.example.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** A registered OAuth client and its person's browser. Each step names the node that it goes to. */
record Client(String id) {
  static final String REGISTRATION =
      """
      {"client_name": "Test client", "redirect_uris": ["http://127.0.0.1/callback"],
       "token_endpoint_auth_method": "none", "grant_types": ["authorization_code", "refresh_token"]}
      """;

  /** The pair of RFC 7636 appendix B. */
  private static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

  private static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Tokens(String access, String refresh) {
    Tokens(Answer answer) {
      this(answer.member("access_token"), answer.member("refresh_token"));
    }

    Answer call(Node node, String method, String path) {
      return send(
          HttpRequest.newBuilder(node.url(path))
              .header("Authorization", "Bearer " + access)
              .method(method, HttpRequest.BodyPublishers.noBody()));
    }

    Answer read(Node node) {
      return call(node, "GET", "/api/data");
    }

    Answer visit(Node node) {
      return call(node, "POST", "/api/visits");
    }
  }

  /** The setup form of one flow, in the browser that began it. */
  record Form(String url, String cookie) {
    Form(Answer redirect) {
      this(redirect.expect(302).header("Location"), redirect.header("Set-Cookie").split(";", 2)[0]);
    }

    Answer fetch(Node node) {
      return send(HttpRequest.newBuilder(node.url(url)).header("Cookie", cookie));
    }

    Answer submit(Node node, String apiKey) {
      return send(
          form(node, url, "username=ada&api_key=" + apiKey)
              .header("Cookie", cookie)
              .header("Sec-Fetch-Site", "same-origin"));
    }

    /** Gives the code. */
    String complete(Node node) {
      String back = submit(node, "demo-1234").expect(303).header("Location");
      assertThat(back).contains("code=");
      return back.replaceFirst(".*[?&]code=([^&]+).*", "$1");
    }
  }

  static Client register(Node node) {
    return new Client(
        send(HttpRequest.newBuilder(node.url("/register"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(REGISTRATION)))
            .member("client_id"));
  }

  static Answer get(Node node, String target) {
    return send(HttpRequest.newBuilder(node.url(target)));
  }

  String authorizePath(String state) {
    return "/authorize?response_type=code&redirect_uri=http%3A%2F%2F127.0.0.1%2Fcallback"
        + "&code_challenge_method=S256&code_challenge=%s&client_id=%s&state=%s"
            .formatted(CHALLENGE, id, state);
  }

  Form begin(Node node) {
    return new Form(get(node, authorizePath("xyz")));
  }

  Tokens connect(Node node) {
    return new Tokens(redeem(node, begin(node).complete(node)));
  }

  Answer redeem(Node node, String code) {
    return post(
        node,
        "/token",
        "grant_type=authorization_code&code_verifier=" + VERIFIER + "&code=" + code);
  }

  Answer refresh(Node node, Tokens tokens) {
    return post(node, "/token", "grant_type=refresh_token&refresh_token=" + tokens.refresh);
  }

  Answer revoke(Node node, Tokens tokens) {
    return post(node, "/revoke", "token=" + tokens.refresh);
  }

  private Answer post(Node node, String path, String body) {
    return send(form(node, path, body + "&client_id=" + id));
  }

  private static HttpRequest.Builder form(Node node, String target, String body) {
    return HttpRequest.newBuilder(node.url(target))
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(HttpRequest.BodyPublishers.ofString(body));
  }

  private static Answer send(HttpRequest.Builder request) {
    try {
      return new Answer(
          HTTP.send(
              request.timeout(Duration.ofMinutes(2)).build(),
              HttpResponse.BodyHandlers.ofString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
