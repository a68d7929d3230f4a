package dev.bearerbound.internal.settings;

import java.nio.file.Path;
import java.util.Map;

/**
 * What surrounds an application, from which its settings are read.
 *
 * @param contextPath empty for the root context
 * @param home what {@code ~} stands for
 */
public record SettingsSources(
    String contextPath,
    Map<String, String> contextParams,
    Map<String, String> environment,
    Map<String, String> systemProperties,
    Path home) {

  /** None of the maps, which hold secrets. */
  @Override
  public String toString() {
    return "SettingsSources[" + contextPath + "]";
  }
}
