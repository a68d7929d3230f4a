package dev.bearerbound.example;

import dev.bearerbound.SessionAttribute;
import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;

/** Counts in the session. No concurrent request loses a count, on one node or on several. */
public class VisitsServlet extends HttpServlet {
  static final SessionAttribute<Integer> VISITS = SessionAttribute.of("visits", Integer.class);

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    int visits = Bearer.session(request).update(VISITS, count -> count.orElse(0) + 1);
    Json.send(response, Map.of("visits", visits));
  }
}
