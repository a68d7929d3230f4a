package dev.bearerbound.internal.endpoint;

import dev.bearerbound.config.ClientRequest;
import dev.bearerbound.internal.http.Request;
import java.util.List;
import java.util.Optional;

/** A request as a registration or client-credentials policy sees it. */
record PolicyRequest(
    Request request,
    Optional<String> clientId,
    String clientName,
    List<String> redirectUris,
    Optional<String> resource,
    Optional<String> provider)
    implements ClientRequest {

  @Override
  public String remoteAddress() {
    return request.remoteAddress();
  }

  @Override
  public Optional<String> header(String name) {
    return Optional.ofNullable(request.header(name));
  }

  @Override
  public Optional<Object> attribute(String name) {
    return Optional.ofNullable(request.attribute(name));
  }

  @Override
  public String toString() {
    return "ClientRequest";
  }
}
