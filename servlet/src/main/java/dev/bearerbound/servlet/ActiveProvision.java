package dev.bearerbound.servlet;

import dev.bearerbound.BearerSession;
import dev.bearerbound.ClientInfo;
import dev.bearerbound.GrantBuilder;
import dev.bearerbound.internal.flow.Visit;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;

/** Joins a visit to the response that its pages and its ending go to. */
record ActiveProvision(FormRunner runner, Visit visit, HttpServletResponse response)
    implements Provision {

  @Override
  public ClientInfo client() {
    return visit.client();
  }

  @Override
  public Set<String> requestedScopes() {
    return visit.scopes();
  }

  @Override
  public BearerSession session() {
    return visit.session();
  }

  @Override
  public String flowId() {
    return visit.flowId();
  }

  @Override
  public String url(String subPath) {
    return visit.url(subPath);
  }

  @Override
  public void page(String title, String bodyHtml) throws IOException {
    String html = runner.host().pages().form(title, bodyHtml, visit.notice(), runner.consent());
    Responses.write(Responses.HTML, html, response);
  }

  @Override
  public String consentNotice() {
    return runner.host().pages().noticeWithCancel(visit.notice());
  }

  @Override
  public void complete(Consumer<GrantBuilder> grant) throws IOException {
    response.resetBuffer(); // Throws, before anything is saved, if the redirect could not be sent.
    runner.host().send(visit.complete(grant), response);
  }

  @Override
  public void deny() throws IOException {
    response.resetBuffer();
    runner.host().send(visit.deny(), response);
  }

  @Override
  public String toString() {
    return "Provision";
  }
}
