package dev.bearerbound.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.bearerbound.internal.text.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** The few kinds of request that a client and a browser make. Redirects are not followed. */
final class Http {
  static final String FORM = "application/x-www-form-urlencoded";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static String encode(Map<String, String> parameters) {
    return parameters.entrySet().stream()
        .map(
            p ->
                URLEncoder.encode(p.getKey(), UTF_8) + "=" + URLEncoder.encode(p.getValue(), UTF_8))
        .collect(joining("&"));
  }

  static HttpRequest.Builder post(URI url, String contentType, String body) {
    return HttpRequest.newBuilder(url)
        .header("Content-Type", contentType)
        .POST(HttpRequest.BodyPublishers.ofString(body));
  }

  HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return client.send(
          request.timeout(Duration.ofMinutes(1)).build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Fails the test unless the request succeeds. */
  JsonObject json(HttpRequest.Builder request) {
    HttpResponse<String> reply = send(request);
    if (reply.statusCode() / 100 != 2) {
      throw new AssertionError(
          reply.uri() + " answered " + reply.statusCode() + ": " + reply.body());
    }
    return JsonObject.parse(reply.body());
  }
}
