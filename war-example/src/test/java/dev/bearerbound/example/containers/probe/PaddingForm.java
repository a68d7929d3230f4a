package dev.bearerbound.example.containers.probe;

import dev.bearerbound.servlet.Consent;
import dev.bearerbound.servlet.Provision;
import dev.bearerbound.servlet.ProvisionServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Connects ada, with a key for her session and a claim that makes her token as long as asked. */
public class PaddingForm extends ProvisionServlet {
  public PaddingForm() {
    super(Consent.INLINE);
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    provision(request)
        .page("Connect", "<form method=post><input name=key><input name=padding value=0></form>");
  }

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Provision provision = provision(request);
    String padding = "x".repeat(Integer.parseInt(request.getParameter("padding")));
    provision.session().setAttribute("key", request.getParameter("key"));
    provision.complete(
        grant -> grant.withSubject("ada").withRoles("member").withClaim("padding", padding));
  }
}
