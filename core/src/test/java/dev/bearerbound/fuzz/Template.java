package dev.bearerbound.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bearerbound.internal.text.Base64Url;
import dev.bearerbound.rig.Sent;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts into an input what no fuzzer could guess, and lets it mutate text beneath an encoding.
 *
 * <p>{@code ${name}} becomes a real value. Between tags such as {@code <x>} and its end tag, {@code
 * x} repeats the text up to the server's limits, {@code u} encodes it as base64url and {@code b} as
 * base64.
 */
public final class Template {
  private static final Pattern NAME = Pattern.compile("\\$\\{(\\w{1,20})}");
  private static final int REPEATS = 3000;
  private static final int MAX_REPEATED_LENGTH = 70_000;
  private static final int MAX_USES_OF_A_TAG = 4;

  private final Map<String, Supplier<String>> makers = new HashMap<>();
  private final Map<String, String> made = new HashMap<>();
  private final Map<String, UnaryOperator<String>> tags = new LinkedHashMap<>();

  public Template() {
    tag("x", text -> text.repeat(Math.min(REPEATS, MAX_REPEATED_LENGTH / (text.length() + 1))));
    tag("u", text -> Base64Url.encode(bytes(text)));
    tag("b", text -> Base64.getEncoder().encodeToString(bytes(text)));
  }

  public static byte[] bytes(String input) {
    return input.getBytes(ISO_8859_1);
  }

  public static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  public static String utf8(String input) {
    return new String(bytes(input), UTF_8);
  }

  /** What comes before the first separator, and what comes after it. */
  public static List<String> halves(String input, String separator) {
    int at = input.indexOf(separator);
    return at < 0
        ? List.of(input, "")
        : List.of(input.substring(0, at), input.substring(at + separator.length()));
  }

  /** The value is made at most once, and only if it is used. */
  public Template with(String name, Supplier<String> maker) {
    makers.put(name, maker);
    return this;
  }

  /** Tags are applied in the order in which they were added. */
  public Template tag(String name, UnaryOperator<String> change) {
    tags.put(name, change);
    return this;
  }

  public String value(String name) {
    if (!made.containsKey(name)) {
      made.put(name, makers.getOrDefault(name, () -> "").get());
    }
    return made.get(name);
  }

  public String fill(String input) {
    String text =
        NAME.matcher(input).replaceAll(name -> Matcher.quoteReplacement(value(name.group(1))));
    for (Map.Entry<String, UnaryOperator<String>> tag : tags.entrySet()) {
      String start = "<" + tag.getKey() + ">";
      for (int i = 0; i < MAX_USES_OF_A_TAG && text.contains(start); i++) {
        List<String> outer = halves(text, start);
        List<String> inner = halves(outer.get(1), "</" + tag.getKey() + ">");
        text = outer.get(0) + tag.getValue().apply(inner.get(0)) + inner.get(1);
      }
    }
    return text;
  }

  /**
   * Reads a request: its method and target, header lines, an empty line and the body. The headers
   * {@code @url}, {@code @address} and {@code @user} say what the container would.
   */
  Sent request(String input) {
    List<String> message = halves(fill(input), "\n\n");
    String[] lines = utf8(message.get(0)).split("\n", -1);
    List<String> first = halves(lines[0], " ");
    Sent sent = new Sent(first.get(0), first.get(1)).withBody(bytes(message.get(1)));
    for (int i = 1; i < lines.length; i++) {
      List<String> header = halves(lines[i], ": ");
      switch (header.get(0)) {
        case "@url" -> sent.applicationUrl = header.get(1);
        case "@address" -> sent.remoteAddress = header.get(1);
        case "@user" -> sent.user = header.get(1);
        default -> sent.with(header.get(0), header.get(1));
      }
    }
    return sent;
  }
}
