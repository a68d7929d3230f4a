package dev.bearerbound.example.browser;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/**
 * An OAuth client that is a web page on another origin. All its requests are made by the browser,
 * and so are subject to CORS.
 */
public final class WebClient implements AutoCloseable {
  private final Chromium browser;
  private final String issuer;
  private final HttpServer site;

  public WebClient(Chromium browser, Object issuer) throws IOException {
    this.browser = browser;
    this.issuer = issuer.toString();
    byte[] page;
    try (InputStream in = WebClient.class.getResourceAsStream("client.html")) {
      page = in.readAllBytes();
    }
    site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    site.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
          }
        });
    site.start();
  }

  /** The application is at 127.0.0.1, so this is another site as well as another origin. */
  public String origin() {
    return "http://localhost:" + site.getAddress().getPort();
  }

  /** Registers, and sends the browser to the first page of a flow. */
  public void begin(String name, String state) {
    browser.open(origin());
    run("begin", issuer, name, state);
    browser.awaitUrl("flow=");
  }

  public void begin() {
    begin("Notes", "state");
  }

  /** Waits for the browser to come back, and gives a parameter that it brought. */
  public String returned(String name) {
    browser.awaitUrl(origin() + "/callback?");
    return run("returned", name);
  }

  /** Waits for the browser to come back, redeems its code, and calls a path with the token. */
  public String finishAndGet(String path) {
    return run("get", issuer + path, run("redeem", returned("code")));
  }

  /** Runs a function of client.html, which must be the page that is open. */
  public String run(String function, Object... arguments) {
    return (String)
        browser.driver().executeScript("return " + function + "(...arguments)", arguments);
  }

  @Override
  public void close() {
    site.stop(0);
  }
}
