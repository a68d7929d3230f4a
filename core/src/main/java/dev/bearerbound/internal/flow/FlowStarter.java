package dev.bearerbound.internal.flow;

import dev.bearerbound.internal.crypto.Randomness;
import dev.bearerbound.internal.grant.Grant;
import dev.bearerbound.internal.grant.Terms;
import dev.bearerbound.internal.http.Call;
import dev.bearerbound.internal.http.Reply;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.session.Attributes;
import java.time.Clock;
import java.time.Instant;

/** Starts flows, and sends the browser to their first page. */
public final class FlowStarter {
  private final FlowRecords records;
  private final SetupLinks links;
  private final FlowUrls urls;
  private final Clock clock;

  public FlowStarter(FlowRecords records, SetupLinks links, FlowUrls urls, Clock clock) {
    this.records = records;
    this.links = links;
    this.urls = urls;
    this.clock = clock;
  }

  /** A trusted client needs no consent. */
  public Reply authorize(
      Call call, Purpose.Authorization purpose, Terms requested, boolean trusted) {
    Instant now = clock.instant();
    Flow.Stage stage = trusted ? Flow.Stage.CONSENTED : Flow.Stage.STARTED;
    return start(
        call,
        new Flow(
            stage,
            Randomness.recordId(),
            purpose,
            requested,
            Attributes.NONE,
            null,
            now,
            now.plus(Flow.LIFE)));
  }

  /** It does not use the link up: mail scanners and chat previews fetch links too. */
  public Reply followLink(Call call, String link) {
    SetupLinks.Opened opened = links.open(call.issuer(), SetupLinks.secretOf(link));
    Grant grant = opened.grant();
    Terms terms = grant.terms();
    terms.describe(call.trace(), grant.id());
    if (urls.provider(terms.provider()).setupPath() == null) {
      throw ErrorCode.INVALID_REQUEST.because("There is no longer a setup form for this link");
    }
    return start(
        call,
        new Flow(
            Flow.Stage.STARTED,
            grant.id(),
            new Purpose.Link(opened.secret()),
            Terms.requested(terms.client(), terms.provider(), terms.scopes(), terms.audience()),
            Attributes.NONE,
            null,
            clock.instant(),
            opened.expiresAt()));
  }

  private Reply start(Call call, Flow flow) {
    FlowCookies cookies = new FlowCookies(call);
    Ticket ticket = cookies.newTicket();
    records.create(call.issuer(), ticket, flow);
    String page =
        urls.page(call.issuer(), urls.provider(flow.terms().provider()), ticket.flowId(), "");
    return Reply.redirect(302, page).with(cookies.set(ticket));
  }
}
