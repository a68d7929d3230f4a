package dev.bearerbound.example.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** One HTTP/1.1 connection to a node, for many requests at less cost than a full client's. */
final class KeptConnection implements AutoCloseable {
  private final Socket socket;
  private final BufferedReader in;

  /** The names of the headers are in lower case. */
  record Head(int status, Map<String, String> headers) {}

  KeptConnection(Node node) throws IOException {
    socket = new Socket(node.url("").getHost(), node.port());
    socket.setSoTimeout(120_000);
    socket.setTcpNoDelay(true);
    in = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
  }

  /** Sends a request with one header of the caller's, and drops the reply's body. */
  Head send(String method, String path, String header, String body) throws IOException {
    String start = method + " " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\n" + header;
    String request = start + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
    socket.getOutputStream().write(request.getBytes(ISO_8859_1));

    int status = Integer.parseInt(line().split(" ", 3)[1]);
    Map<String, String> headers = new HashMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] parts = line.split(":", 2);
      headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1].strip());
    }
    long length = Long.parseLong(headers.get("content-length"));
    if (in.skip(length) != length) {
      throw new EOFException("The reply is cut short");
    }
    return new Head(status, headers);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private String line() throws IOException {
    return requireNonNull(in.readLine(), "The node closed the connection");
  }
}
