package dev.bearerbound.internal.text;

/** Makes a stranger's text fit for a page, a log line or a terminal. */
public final class Text {
  private static final int ZERO_WIDTH_NON_JOINER = 0x200C;
  private static final int ZERO_WIDTH_JOINER = 0x200D;

  private Text() {}

  /** One line of at most so many code points, with nothing that moves a cursor or turns text. */
  public static String printable(String text, int limit) {
    StringBuilder line = new StringBuilder();
    text.codePoints()
        .map(c -> Character.isWhitespace(c) ? ' ' : c)
        .filter(Text::isShown)
        .limit(limit)
        .forEach(line::appendCodePoint);
    return line.toString().strip();
  }

  /** The text in quotes that it cannot close, cut short. */
  public static String quoted(String text) {
    return '"' + printable(text, 300).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** A URL in quotes, without the parts that may hold a secret. */
  public static String quotedUrl(String url) {
    String start = printable(url, 300);
    return quoted(start.replaceFirst("[?#].*", "").replaceFirst("//[^/]*@", "//"));
  }

  private static boolean isShown(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL, Character.SURROGATE -> false;
      // Persian and emoji are spelled with the two joiners.
      case Character.FORMAT -> c == ZERO_WIDTH_NON_JOINER || c == ZERO_WIDTH_JOINER;
      default -> true;
    };
  }
}
