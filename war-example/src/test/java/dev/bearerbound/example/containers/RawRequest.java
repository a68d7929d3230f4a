package dev.bearerbound.example.containers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request sent exactly as it is written, also where an HTTP client would mend or refuse it. */
final class RawRequest {
  /** The body is as it came, in chunks if it was chunked. */
  record Reply(int status, String head, String body) {
    List<String> headers(String name) {
      return head.lines()
          .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
          .map(line -> line.substring(name.length() + 1).strip())
          .toList();
    }

    String header(String name) {
      return String.join(", ", headers(name));
    }
  }

  private static final Pattern REPLY =
      Pattern.compile("(?s)(HTTP/1\\.[01] (\\d{3}).*?)\r\n\r\n(.*)");

  private final int port;
  private final StringBuilder head = new StringBuilder();
  private String body = "";

  RawRequest(int port, String method, String target) {
    this.port = port;
    head.append(method).append(' ').append(target).append(" HTTP/1.1\r\n");
    header("Host", "127.0.0.1:" + port).header("Connection", "close");
  }

  RawRequest header(String name, String value) {
    head.append(name).append(": ").append(value).append("\r\n");
    return this;
  }

  RawRequest bearer(String token) {
    return header("Authorization", "Bearer " + token);
  }

  /** Each character is one byte. */
  RawRequest body(String type, String bytes) {
    body = bytes;
    return header("Content-Type", type).header("Content-Length", String.valueOf(bytes.length()));
  }

  /** The caller frames the chunks, rightly or wrongly. */
  RawRequest chunks(String type, String bytes) {
    body = bytes;
    return header("Content-Type", type).header("Transfer-Encoding", "chunked");
  }

  Reply send() {
    ByteArrayOutputStream received = new ByteArrayOutputStream();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.setSoTimeout(120_000);
      // A server may answer before it has read everything.
      new Thread(() -> write(socket)).start();
      socket.getInputStream().transferTo(received);
    } catch (SocketException resetOrRefused) {
      if (received.size() == 0) {
        throw new UncheckedIOException(resetOrRefused);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Matcher reply = REPLY.matcher(received.toString(UTF_8));
    if (!reply.matches()) {
      throw new UncheckedIOException(new IOException("No HTTP reply: " + received.toString(UTF_8)));
    }
    return new Reply(Integer.parseInt(reply.group(2)), reply.group(1), reply.group(3));
  }

  private void write(Socket socket) {
    try {
      socket.getOutputStream().write((head + "\r\n" + body).getBytes(ISO_8859_1));
    } catch (IOException closedByTheServer) {
      // Its reply says why.
    }
  }
}
