package dev.bearerbound.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** An HTTPS server on loopback that answers one request at a time with the bytes it is given. */
final class LoopbackHost implements AutoCloseable {
  interface Script {
    void answer(OutputStream out) throws IOException, InterruptedException;
  }

  final List<List<String>> requests = new CopyOnWriteArrayList<>();
  final List<SNIServerName> serverNames = new CopyOnWriteArrayList<>();
  private final ServerSocket listener;

  LoopbackHost(SSLContext tls, String reply) throws IOException {
    this(tls, out -> out.write(reply.getBytes(UTF_8)));
  }

  LoopbackHost(SSLContext tls, Script script) throws IOException {
    listener =
        tls.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    Thread thread = new Thread(() -> serve(script), "loopback-host");
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return listener.getLocalPort();
  }

  URI url(String host) {
    return URI.create("https://" + host + ":" + port() + "/client%0d%0a.json?v=1");
  }

  private void serve(Script script) {
    while (!listener.isClosed()) {
      try (SSLSocket socket = (SSLSocket) listener.accept()) {
        BufferedReader in =
            new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        List<String> request = new ArrayList<>();
        for (String line = in.readLine(); line != null && !line.isEmpty(); line = in.readLine()) {
          request.add(line);
        }
        if (!request.isEmpty()) {
          requests.add(request);
          serverNames.addAll(((ExtendedSSLSession) socket.getSession()).getRequestedServerNames());
          script.answer(socket.getOutputStream());
        }
      } catch (IOException | InterruptedException e) {
        // Many tests have the fetcher hang up, and judge by what the fetcher says.
      }
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
