package dev.bearerbound.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.rig.Rig;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class CommandLineJarIT extends WithServer {
  private static final Path JAR = Path.of("target", "bearerbound-cli.jar");

  @Test
  void theJarAloneMakesATokenAndALinkAndCopiesToPostgresWithNoLogNoise() throws Exception {
    String token = java("", "token", "--name=N", "--expiration=never").text("token");
    Terminal.Result link = java(token + "\n", "setup-url");
    assertThat(link.text("setupUrl")).startsWith(Rig.ISSUER + "/authorize?link=");
    assertThat(link.err()).isEmpty();
    assertThat(rig.call("/api/data", token).text("error_description")).contains("not set up");

    try (EmbeddedPostgres postgres = EmbeddedPostgres.start()) {
      Terminal.Result copy =
          java("", "store", "copy", "--to", postgres.getJdbcUrl("postgres", "postgres"));
      assertThat(copy.json().number("copied")).isEqualTo(3);
      assertThat(copy.err()).startsWith("Verified").hasLineCount(1);
    }
  }

  @Test
  void theProcessEndsWithTheCommandsExitCode() throws Exception {
    assertThat(java("", "grants", "revoke", "nope").exit()).isOne();
  }

  @Test
  void theJarIsNoModuleAndTheLibraryJarHoldsNoDependency() throws IOException {
    assertThat(entries(JAR)).noneMatch(name -> name.endsWith("module-info.class"));
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(JAR.getParent(), "bearerbound-core-*.jar")) {
      assertThat(entries(jars.iterator().next()))
          .isNotEmpty()
          .noneMatch(name -> name.startsWith("picocli/"));
    }
  }

  private static List<String> entries(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }

  private Terminal.Result java(String input, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                JAR.toString(),
                "--json"));
    command.addAll(List.of(arguments));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("OAUTH_.*|.*JAVA.*_OPTIONS"));
    builder.environment().putAll(terminal.environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      return new Terminal.Result(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }
}
