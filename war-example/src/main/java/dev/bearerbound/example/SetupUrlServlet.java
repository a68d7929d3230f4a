package dev.bearerbound.example;

import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;

/** Gives a link at which the person can enter a new key, with no new token for the client. */
public class SetupUrlServlet extends HttpServlet {
  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Json.send(response, Map.of("url", Bearer.setupUrl(request).toString()));
  }
}
