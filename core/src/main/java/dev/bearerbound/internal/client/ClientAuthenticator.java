package dev.bearerbound.internal.client;

import static java.util.Objects.requireNonNullElse;

import dev.bearerbound.internal.http.Call;
import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.internal.http.Request;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Refusal;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** Authenticates clients at the token, revocation and introspection endpoints. */
public final class ClientAuthenticator {
  private final ClientDirectory directory;
  private final Assertions assertions;

  public ClientAuthenticator(ClientDirectory directory, Assertions assertions) {
    this.directory = directory;
    this.assertions = assertions;
  }

  /** The scheme for the challenge of a 401 (RFC 6749 section 5.2). */
  public static String challengeScheme(Request request) {
    String header = requireNonNullElse(request.header("Authorization"), "");
    return header.regionMatches(true, 0, "Basic", 0, "Basic".length()) ? "Basic" : "Bearer";
  }

  public Caller identify(Call call, Parameters form) {
    List<Credentials> readings = Credentials.of(call.request(), form);
    Credentials first = readings.get(0);
    call.trace().client(first.clientId());
    for (Credentials credentials : readings) {
      Optional<Client> client = directory.findLocally(call, credentials.clientId());
      if (client.isPresent()) {
        return new Caller(authenticate(call, client.get(), credentials));
      }
    }
    URI url = directory.documentUrl(first.clientId());
    boolean signed = first.assertion() != null;
    return new Caller(
        first.clientId(), card -> authenticate(call, directory.recall(url, card, signed), first));
  }

  private Client authenticate(Call call, Client client, Credentials credentials) {
    Proof proof = client.proof();
    if (credentials.assertion() != null) {
      assertions.verify(call.issuer(), client, credentials.assertion());
    } else if (credentials.secrets().isEmpty()) {
      if (!proof.optional()) {
        throw failed(proof.secretHash() != null ? "it sent no secret" : "it sent no assertion");
      }
    } else if (credentials.secrets().stream()
        .noneMatch(s -> Proof.hashOf(s).equals(proof.secretHash()))) {
      throw failed(
          proof.secretHash() != null ? "its secret is wrong" : "it sent a secret, but has none");
    }
    return client;
  }

  static Refusal failed(String detail) {
    return ErrorCode.INVALID_CLIENT.because("Client authentication failed").withDetail(detail);
  }
}
