package dev.bearerbound.internal.store;

import dev.bearerbound.store.StoreException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Tells the operator why the database failed. The text of a driver or a pool can quote a URL, a
 * password or a row, so only its SQLSTATE and its class are passed on, and not the exception.
 */
final class SqlFailure {
  private static final int MAX_CAUSES = 16;

  private SqlFailure() {}

  static StoreException describe(Exception failure) {
    String state = "none";
    Throwable root = failure;
    for (Throwable cause :
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(MAX_CAUSES)
            .toList()) {
      root = cause;
      if (cause instanceof SQLException sql && sql.getSQLState() != null) {
        state = sql.getSQLState();
      }
    }
    return new StoreException(
        "The database %s (SQLSTATE %s, %s)"
            .formatted(meaning(state), state, root.getClass().getName()));
  }

  /** See "PostgreSQL Error Codes" in its manual. */
  private static String meaning(String state) {
    return switch (state) {
      case "none" -> "gave no connection";
      case "08004", "28000", "28P01" -> "refuses the user, the password or this host";
      case "25006" -> "is read-only";
      case "3D000" -> "does not exist";
      case "3F000" -> "has no schema in which this user may create tables";
      case "42501" -> "denies this user a right that the store needs; see docs/stores.md";
      case "42P01" -> "lacks one of the store's tables";
      case "53100" -> "has a full disk";
      case "53300" -> "has too many connections";
      case "55P03", "57014" -> "took too long";
      case "57P01", "57P02", "57P03" -> "is stopping or starting";
      default -> state.startsWith("08") ? "cannot be reached or does not answer" : "failed";
    };
  }
}
