package dev.bearerbound.example;

import dev.bearerbound.BearerSession;
import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the session, or ends it. */
public class DataServlet extends HttpServlet {
  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    BearerSession session = Bearer.session(request);
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("username", Bearer.token(request).subject());
    // A token that was made with no form, as for client_credentials, has no key.
    session
        .get(Credentials.KEY)
        .ifPresent(credentials -> data.put("apiKeyEnding", credentials.ending()));
    data.put("visits", session.get(VisitsServlet.VISITS).orElse(0));
    Json.send(response, data);
  }

  @Override
  protected void doDelete(HttpServletRequest request, HttpServletResponse response) {
    Bearer.session(request).invalidate();
    response.setStatus(HttpServletResponse.SC_NO_CONTENT);
  }
}
