package dev.bearerbound.internal.endpoint;

import dev.bearerbound.InvalidTokenException;
import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.client.Caller;
import dev.bearerbound.internal.client.Client;
import dev.bearerbound.internal.grant.Grant;
import dev.bearerbound.internal.grant.Grants;
import dev.bearerbound.internal.grant.Refresher;
import dev.bearerbound.internal.grant.Terms;
import dev.bearerbound.internal.grant.TokenMint;
import dev.bearerbound.internal.grant.Tokens;
import dev.bearerbound.internal.http.Call;
import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.GrantType;
import dev.bearerbound.internal.protocol.Scopes;
import dev.bearerbound.internal.provider.Provider;
import dev.bearerbound.internal.provider.Providers;
import dev.bearerbound.internal.provider.Target;
import dev.bearerbound.internal.token.RefreshTokens;
import java.util.List;
import java.util.Set;

/** The refresh token grant (RFC 6749 section 6). A request that fails a check rotates nothing. */
public record RefreshExchange(
    Providers providers, RefreshTokens tokens, Grants grants, Refresher refresher, TokenMint mint)
    implements TokenEndpoint.Exchange {

  @Override
  public Tokens exchange(Call call, Caller caller, Parameters form, Target target) {
    RefreshTokens.RefreshToken token =
        tokens
            .read(call.issuer(), form.required("refresh_token"))
            .orElseThrow(
                () ->
                    ErrorCode.INVALID_GRANT
                        .because("The refresh token is not valid")
                        .withDetail("it is malformed or another issuer's, or its key is retired"));
    call.trace().grant(token.key().grantId());
    try {
      Terms terms = grants.open(token.key()).terms();
      Client client = caller.asOwnerOf(terms.client());
      client.require(GrantType.REFRESH_TOKEN);
      terms.describe(call.trace(), token.key().grantId());
      Set<String> scopes =
          Scopes.within(scopes(terms, Scopes.parse(form.optional("scope"))), client.scopes());
      List<String> audience = mint.audience(call.issuer(), terms, target);

      Grant grant = refresher.redeem(token, call.trace());
      call.trace().emit(OAuthEvent.Type.REFRESHED, "a refresh token was redeemed");
      return mint.mint(call.issuer(), grant, scopes, audience);
    } catch (InvalidTokenException e) {
      throw ErrorCode.INVALID_GRANT.because(String.valueOf(e.getMessage()));
    }
  }

  /** As at authorization, unknown words are dropped. */
  private Set<String> scopes(Terms terms, Set<String> requested) {
    Provider provider =
        providers
            .named(terms.provider())
            .orElseThrow(
                () -> ErrorCode.INVALID_GRANT.because("The grant's resource is no longer here"));
    if (!terms.scopes().containsAll(Scopes.common(requested, provider.scopes()))) {
      throw ErrorCode.INVALID_SCOPE.because("A refresh cannot add a scope. Authorize again.");
    }
    Set<String> narrowed = Scopes.common(terms.scopes(), requested);
    return narrowed.isEmpty() ? terms.scopes() : narrowed;
  }
}
