package dev.bearerbound.example.containers.probe;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A GET starts a stream of events, which stays open until a POST sends its last event. */
public class EventServlet extends HttpServlet {
  private final transient BlockingQueue<AsyncContext> streams = new LinkedBlockingQueue<>();

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    AsyncContext stream = request.startAsync();
    stream.setTimeout(0);
    response.setContentType("text/event-stream");
    response.getOutputStream().print("data: first\n\n");
    response.flushBuffer();
    streams.add(stream);
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try {
      AsyncContext stream = streams.take();
      stream.getResponse().getOutputStream().print("data: last\n\n");
      stream.complete();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
