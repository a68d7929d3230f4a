package dev.bearerbound.internal.cli;

/** Ends a command. Its message is for the operator, and holds no secret. */
final class Failure extends RuntimeException {
  private final Exit exit;

  Failure(Exit exit, String message) {
    super(message);
    this.exit = exit;
  }

  Exit exit() {
    return exit;
  }
}
