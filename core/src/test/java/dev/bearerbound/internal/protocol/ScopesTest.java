package dev.bearerbound.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ScopesTest {
  @Test
  void aScopeThatWouldBreakOutOfAChallengeOrPromiseAnIdTokenCannotBeDeclared() {
    assertThat(List.of("a\"b", "a\\b", "a b", "", "openid")).noneMatch(Scopes::isDeclarable);
    assertThat(Scopes.isDeclarable("notes:read")).isTrue();
  }
}
