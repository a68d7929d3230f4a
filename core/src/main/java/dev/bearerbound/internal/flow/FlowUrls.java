package dev.bearerbound.internal.flow;

import static java.util.Objects.requireNonNullElse;

import dev.bearerbound.internal.protocol.ErrorCode;
import dev.bearerbound.internal.protocol.Issuer;
import dev.bearerbound.internal.protocol.Urls;
import dev.bearerbound.internal.provider.Provider;
import dev.bearerbound.internal.provider.Providers;
import java.net.URI;

/** The URLs of a flow's pages. */
public record FlowUrls(Providers providers, String authorizePath) {
  public static final String FLOW = "flow";
  public static final String LINK = "link";
  static final String ACTION = "flow_action";
  static final String ALLOW = "allow";
  static final String CANCEL = "cancel";

  /** A flow or a grant may outlive its provider, when the application is changed. */
  Provider provider(String name) {
    return providers
        .named(name)
        .orElseThrow(
            () -> ErrorCode.INVALID_TARGET.because("What you are connecting to is no longer here"));
  }

  /** The sub-path may have a query and a fragment, which are taken as encoded already. */
  String page(Issuer issuer, Provider provider, String flowId, String subPath) {
    String[] fragment = subPath.split("#", 2);
    String[] query = fragment[0].split("\\?", 2);
    String base = requireNonNullElse(provider.setupPath(), authorizePath);
    String below = query[0].replaceFirst("^/+", "");
    String path = below.isEmpty() ? base : Urls.withoutTrailingSlash(base) + "/" + below;
    String url =
        issuer.resolve(path.isEmpty() ? "/" : path)
            + (query.length > 1 ? "?" + Urls.escapeUnsafeQuery(query[1]) : "");
    return Urls.withParameter(url, FLOW, flowId)
        + (fragment.length > 1 ? "#" + Urls.escapeUnsafe(fragment[1]) : "");
  }

  URI link(Issuer issuer, String secret) {
    return URI.create(Urls.withParameter(issuer.resolve(authorizePath), LINK, secret));
  }
}
