package dev.bearerbound.internal.endpoint;

import dev.bearerbound.internal.event.Events;
import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.http.Call;
import dev.bearerbound.internal.http.IssuerSource;
import dev.bearerbound.internal.http.Request;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Refusal;
import dev.bearerbound.store.StoreException;

/** Begins each request's trace, and turns what goes wrong in it into a refusal. */
public record Calls(IssuerSource issuers, Events events) {

  public Trace trace(String place, Request request) {
    return events.trace(place, request.header("X-Request-Id"));
  }

  public Call open(Request request, Trace trace) {
    return new Call(request, issuers.of(request), trace);
  }

  /** Tells the operator all of a failure, and gives the part that the client may know. */
  public static Refusal report(RuntimeException failure, Trace trace) {
    if (failure instanceof StoreException store) {
      return trace.storeFailed(store);
    }
    Refusal refusal;
    if (failure instanceof Refusal known) {
      refusal = known;
    } else {
      trace.unexpected("the request failed", failure);
      refusal = ErrorCode.SERVER_ERROR.because("The server failed. Its log says why.");
    }
    trace.refused(refusal);
    return refusal;
  }
}
