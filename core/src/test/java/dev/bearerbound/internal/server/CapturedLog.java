package dev.bearerbound.internal.server;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Collects all that the library logs, at every level, until it is closed. */
public final class CapturedLog extends Handler {
  public final List<LogRecord> records = new CopyOnWriteArrayList<>();
  private final Logger logger = Logger.getLogger("dev.bearerbound");
  private final Level usualLevel = logger.getLevel();

  public CapturedLog() {
    logger.setLevel(Level.ALL);
    logger.setUseParentHandlers(false);
    logger.addHandler(this);
  }

  public List<String> lines() {
    return records.stream().map(LogRecord::getMessage).toList();
  }

  /** With the stack traces. */
  public String text() {
    return records.stream().map(new SimpleFormatter()::format).collect(joining());
  }

  @Override
  public void publish(LogRecord record) {
    records.add(record);
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
    logger.setLevel(usualLevel);
  }
}
