package dev.bearerbound.benchmark;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.function.ObjIntConsumer;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ValveBase;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** One application in an embedded container of its own, on a free port of loopback. */
record Site(int port, ServletContext context, Stop container) implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  interface Application {
    void install(ServletContext context) throws Exception;
  }

  interface Stop {
    void stop() throws Exception;
  }

  static Site onJetty(Application application) throws Exception {
    return onJetty(application, (path, status) -> {});
  }

  static Site onJetty(Application application, ObjIntConsumer<String> replies) throws Exception {
    Server server = new Server();
    ServerConnector connector = new ServerConnector(server);
    connector.setHost(HOST);
    server.addConnector(connector);
    ServletContextHandler context = new ServletContextHandler("/");
    context.addServletContainerInitializer(initializer(application));
    server.setHandler(context);
    server.setRequestLog(
        (request, response) ->
            replies.accept(request.getHttpURI().getPath(), response.getStatus()));
    server.start();
    return new Site(connector.getLocalPort(), context.getServletContext(), server::stop);
  }

  static Site onTomcat(Application application, ObjIntConsumer<String> replies) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", HOST);
    // Reconnecting after each hundred requests would slow the baseline, and flatter the rest.
    connector.setProperty("maxKeepAliveRequests", "-1");
    Context context = tomcat.addContext("", null);
    context.addServletContainerInitializer(initializer(application), null);
    ValveBase observer =
        new ValveBase() {
          @Override
          public void invoke(Request request, Response response)
              throws IOException, ServletException {
            getNext().invoke(request, response);
            replies.accept(request.getRequestURI(), response.getStatus());
          }
        };
    tomcat.getEngine().getPipeline().addValve(observer);
    tomcat.start();
    return new Site(connector.getLocalPort(), context.getServletContext(), tomcat::stop);
  }

  @Override
  public void close() {
    try {
      container.stop();
    } catch (Exception e) {
      throw new IllegalStateException("The container does not stop", e);
    }
  }

  private static ServletContainerInitializer initializer(Application application) {
    return (classes, context) -> {
      try {
        application.install(context);
      } catch (Exception e) {
        throw new ServletException(e);
      }
    };
  }
}
