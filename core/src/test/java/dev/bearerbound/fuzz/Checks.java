package dev.bearerbound.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.internal.http.Parameters;
import dev.bearerbound.rig.App;
import dev.bearerbound.rig.Got;

/** What holds for every reply, whatever was sent. */
public final class Checks {
  private Checks() {}

  /** For a server whose store and clients' hosts are all in order. */
  public static Got sound(Got got) {
    assertThat(got.status()).as("%s", got).isLessThan(500);
    return soundOrUnavailable(got);
  }

  public static Got soundOrUnavailable(Got got) {
    assertThat(got.status() < 500 || got.status() == 503).as("%s", got).isTrue();
    got.reply().headers().forEach(header -> headerValue(header.value()));
    if (got.reply().json() != null) {
      assertThat(got.json().toText()).doesNotContain(App.API_KEY);
    }
    return got;
  }

  /** Visible ASCII and spaces, since containers cut other characters down to their low byte. */
  public static void headerValue(String value) {
    assertThat(value.chars().allMatch(c -> c >= ' ' && c <= '~'))
        .as("fit for a header: %s", value)
        .isTrue();
  }

  /** The code that was added to the redirect URI, which must be the only one. */
  public static String code(App app, Got done) {
    String location = done.header("Location");
    assertThat(location).startsWith(app.redirectUri());
    String query = "&" + Template.halves(location, "?").get(1);
    int last = query.lastIndexOf("&code=");
    assertThat(last)
        .as("the place of the code in %s", location)
        .isNotNegative()
        .isEqualTo(query.indexOf("&code="));
    return Parameters.parse(query.substring(last)).required("code");
  }

  static void oneLine(String text) {
    assertThat(text.chars().noneMatch(Character::isISOControl))
        .as("fit for a log: %s", text)
        .isTrue();
  }
}
