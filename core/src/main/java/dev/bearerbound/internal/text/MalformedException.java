package dev.bearerbound.internal.text;

/** Input does not have the form that it must. The message never quotes it. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MalformedException(String problem) {
    super(problem, null, false, false);
  }
}
