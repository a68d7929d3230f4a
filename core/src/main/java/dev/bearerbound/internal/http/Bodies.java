package dev.bearerbound.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Refusal;
import java.io.IOException;
import java.util.List;

/** Reads the body of a request to an endpoint, within its limit. */
public final class Bodies {
  private static final int LIMIT = 64 * 1024;
  private static final String FORM = "application/x-www-form-urlencoded";

  /** A URL ends up in logs (RFC 6749 section 2.3.1). */
  private static final List<String> NEVER_IN_A_QUERY =
      List.of(
          "client_secret", "client_assertion", "code", "code_verifier", "refresh_token", "token");

  private Bodies() {}

  public static byte[] bytes(Request request) {
    // The header counts too, for a body that another filter has read.
    String declared = request.header("Content-Length");
    if (declared != null && declared.matches("[0-9]+") && Double.parseDouble(declared) > LIMIT) {
      throw tooLarge();
    }
    try {
      byte[] body = request.body(LIMIT + 1);
      if (body.length > LIMIT) {
        throw tooLarge();
      }
      return body;
    } catch (IOException e) {
      throw ErrorCode.INVALID_REQUEST.because("The request's body did not arrive whole");
    }
  }

  public static Parameters form(Request request) {
    Parameters query = Parameters.parse(request.query());
    if (NEVER_IN_A_QUERY.stream().anyMatch(query::has)) {
      throw ErrorCode.INVALID_REQUEST.because("Send the parameters in the body, not in the URL");
    }
    String type = requireNonNullElse(request.header("Content-Type"), "");
    if (!type.split(";", -1)[0].strip().equalsIgnoreCase(FORM)) {
      throw ErrorCode.INVALID_REQUEST.because("The Content-Type must be " + FORM);
    }
    byte[] body = bytes(request);
    return body.length > 0
        ? Parameters.parse(new String(body, UTF_8).strip())
        : Parameters.of(request.containerParameters());
  }

  private static Refusal tooLarge() {
    return ErrorCode.INVALID_REQUEST
        .because("The request's body is larger than the limit of 64 KiB")
        .withStatus(413);
  }
}
