package dev.bearerbound.internal.endpoint;

import dev.bearerbound.internal.client.Caller;
import dev.bearerbound.internal.client.ClientAuthenticator;
import dev.bearerbound.internal.grant.Tokens;
import dev.bearerbound.internal.http.Bodies;
import dev.bearerbound.internal.http.Call;
import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.internal.http.Reply;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.GrantType;
import dev.bearerbound.internal.provider.Providers;
import dev.bearerbound.internal.provider.Target;
import dev.bearerbound.internal.text.Text;
import java.util.Map;

/** Identifies the client and hands the request to its grant type (RFC 6749 section 3.2). */
public record TokenEndpoint(
    Providers providers, ClientAuthenticator clients, Map<GrantType, Exchange> exchanges)
    implements Router.Handler {

  /** One grant type. */
  public interface Exchange {
    Tokens exchange(Call call, Caller caller, Parameters form, Target target);
  }

  @Override
  public Reply handle(Call call) {
    Parameters form = Bodies.form(call.request());
    String name = form.required("grant_type");
    Exchange exchange =
        GrantType.named(name)
            .map(exchanges::get)
            .orElseThrow(
                () ->
                    ErrorCode.UNSUPPORTED_GRANT_TYPE
                        .because(
                            "grant_type must be authorization_code, refresh_token or client_credentials")
                        .withDetail("it is " + Text.quoted(name)));
    Caller caller = clients.identify(call, form);
    Target target = Target.of(form.all("resource"), call.issuer(), providers);
    return Reply.json(200, exchange.exchange(call, caller, form, target).toJson());
  }
}
