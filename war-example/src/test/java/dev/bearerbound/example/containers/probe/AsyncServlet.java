package dev.bearerbound.example.containers.probe;

import dev.bearerbound.SessionAttribute;
import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Counts in the session, on a thread that the container does not know. */
public class AsyncServlet extends HttpServlet {
  private static final SessionAttribute<Integer> CALLS =
      SessionAttribute.of("calls", Integer.class);

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response) {
    AsyncContext async = request.startAsync();
    new Thread(() -> answer(async)).start();
  }

  private static void answer(AsyncContext async) {
    try {
      // Lets the servlet return first, after which a container may forget much of the request.
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      HttpServletRequest request = (HttpServletRequest) async.getRequest();
      int calls = Bearer.session(request).update(CALLS, count -> count.orElse(0) + 1);
      async
          .getResponse()
          .getWriter()
          .printf(
              "%s, %s, member %s, call %s",
              request.getUserPrincipal().getName(),
              request.getAuthType(),
              request.isUserInRole("member"),
              calls);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      async.complete();
    }
  }
}
