package dev.bearerbound.example;

import dev.bearerbound.SessionAttribute;
import dev.bearerbound.servlet.Bearer;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** The API of the second provider. */
public class CalendarServlet extends HttpServlet {
  static final SessionAttribute<String> CALENDAR = SessionAttribute.of("calendar", String.class);

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Optional<String> calendar = Bearer.session(request).get(CALENDAR);
    Json.send(response, calendar.map(name -> Map.of("calendar", name)).orElse(Map.of()));
  }
}
