package dev.bearerbound.example.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;

/** A node's reply, with what tests ask of it. */
record Answer(HttpResponse<String> response) {
  private static final ObjectMapper JSON = new ObjectMapper();

  int status() {
    return response.statusCode();
  }

  String body() {
    return response.body();
  }

  /** Null if there is none. */
  String header(String name) {
    return response.headers().firstValue(name).orElse(null);
  }

  /** A member of the JSON body of a success. */
  String member(String name) {
    assertThat(status()).as("%s", this).isBetween(200, 201);
    try {
      return JSON.readTree(body()).required(name).asText();
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  Answer expect(int status) {
    assertThat(status()).as("%s", this).isEqualTo(status);
    return this;
  }

  /** It tells the client to come back, and nothing that would make it drop its tokens. */
  void expectUnavailable() {
    expect(503);
    assertThat(header("Retry-After")).as("%s", this).matches("\\d+");
    assertThat(header("WWW-Authenticate")).as("%s", this).isNull();
    assertThat(body()).contains("temporarily_unavailable").doesNotContain("invalid_", "Exception");
  }

  @Override
  public String toString() {
    return response.uri().getPath() + " answered " + status() + " " + body();
  }
}
