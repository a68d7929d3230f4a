package dev.bearerbound.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.SessionException;
import dev.bearerbound.internal.endpoint.Calls;
import dev.bearerbound.internal.event.Trace;
import dev.bearerbound.internal.flow.Visit;
import dev.bearerbound.internal.grant.TokenTooLargeException;
import dev.bearerbound.internal.http.Reply;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Refusal;
import dev.bearerbound.store.StoreException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a setup servlet inside its flow, and answers for it wherever it must not run. */
record FormRunner(Host host, String provider, Consent consent) {
  private static final String ATTRIBUTE = "dev.bearerbound.provision";

  /** The subclass's own handling of the request. */
  interface Form {
    void run() throws ServletException, IOException;
  }

  static Optional<ActiveProvision> provisionOf(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof ActiveProvision active
        ? Optional.of(active)
        : Optional.empty();
  }

  void run(
      HttpServletRequest request,
      HttpServletResponse response,
      Supplier<@Nullable String> flowId,
      Form form)
      throws ServletException, IOException {
    Optional<ActiveProvision> active = provisionOf(request);
    if (active.isPresent()) { // A forward or an include from one page of the form to another.
      if (!active.get().runner().equals(this)) {
        throw new ServletException("A flow cannot be dispatched to the form of another provider");
      }
      form.run();
      return;
    }
    if (request.getDispatcherType() == DispatcherType.INCLUDE) {
      throw new ServletException(
          "A setup servlet cannot be included: its headers and its redirect would be lost");
    }
    request.setCharacterEncoding(UTF_8.name());
    RequestView view = new RequestView(request);
    Trace trace = host.server().calls().trace("setup", view);
    try (Visit visit = enter(view, trace, flowId)) {
      Optional<Reply> reply =
          visit.intercept(RequestView.pathOf(request), consent == Consent.INLINE);
      if (reply.isPresent()) {
        host.send(reply.get(), response);
        return;
      }

      Responses.addHeaders(Reply.BROWSER_HEADERS, response);
      response.setCharacterEncoding(UTF_8.name());
      request.setAttribute(ATTRIBUTE, new ActiveProvision(this, visit, response));
      form.run();
    } catch (Refusal | StoreException e) {
      fail(e, trace, response);
    } catch (TokenTooLargeException e) {
      fail(notSaved("is more than a token's limit of 6 KiB allows", e), trace, response);
    } catch (SessionException e) {
      fail(
          notSaved("is missing, or does not fit into a session and its limit of 1 MiB", e),
          trace,
          response);
    }
  }

  private Visit enter(RequestView view, Trace trace, Supplier<@Nullable String> flowId) {
    return host.server()
        .enterFlow(
            view,
            trace,
            provider,
            () -> {
              // Left to the subclass's getParameter, a bad body would end on the container's error
              // page.
              view.containerParameters();
              return flowId.get();
            });
  }

  private void fail(RuntimeException failure, Trace trace, HttpServletResponse response)
      throws IOException {
    Refusal refusal = Calls.report(failure, trace);
    if (!response.isCommitted()) {
      response.reset();
      host.send(Reply.errorPage(refusal, null), response);
    }
  }

  private static Refusal notSaved(String problem, RuntimeException cause) {
    return ErrorCode.INVALID_REQUEST
        .because("Nothing was saved: what was entered " + problem)
        .withDetail(String.valueOf(cause.getMessage()));
  }
}
