package dev.bearerbound.internal.event;

import dev.bearerbound.config.OAuthEvent;
import dev.bearerbound.internal.text.Text;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/** An event, whose texts have been made printable. */
record Event(
    OAuthEvent.Type type,
    Instant time,
    String reason,
    Optional<String> requestId,
    Optional<String> clientId,
    Optional<String> provider,
    Optional<String> grantId,
    Optional<String> subject)
    implements OAuthEvent {

  /** The log line. Every value is quoted, so that none can pose as another field. */
  @Override
  public String toString() {
    StringBuilder line = new StringBuilder(type.name().toLowerCase(Locale.ROOT));
    line.append(": ").append(reason);
    clientId.ifPresent(value -> line.append(" client=").append(Text.quoted(value)));
    provider.ifPresent(value -> line.append(" provider=").append(Text.quoted(value)));
    grantId.ifPresent(value -> line.append(" grant=").append(Text.quoted(value)));
    subject.ifPresent(value -> line.append(" subject=").append(Text.quoted(value)));
    requestId.ifPresent(value -> line.append(" request=").append(Text.quoted(value)));
    return line.toString();
  }
}
