package dev.bearerbound.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Makes certificates with the JDK's keytool. */
final class TestCertificate {
  private static final String PASSWORD = "for-tests";

  private TestCertificate() {}

  /**
   * A context that presents a ten-day certificate for docs.test and loopback, and trusts only the
   * new authority that issued it.
   */
  static SSLContext issued(int daysAgo, Path folder) throws Exception {
    Path file = folder.resolve(daysAgo + ".p12");
    generate(file, "-alias", "ca", "-dname", "CN=Authority" + daysAgo, "-ext", "bc:c");
    generate(
        file,
        "-alias",
        "host",
        "-dname",
        "CN=Host",
        "-signer",
        "ca",
        "-ext",
        "san=dns:docs.test,ip:127.0.0.1,ip:::1",
        "-startdate",
        "-" + daysAgo + "d",
        "-validity",
        "10");

    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    KeyStore anchors = KeyStore.getInstance("PKCS12");
    anchors.load(null, null);
    anchors.setCertificateEntry("ca", store.getCertificate("ca"));
    store.deleteEntry("ca");
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(anchors);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  private static void generate(Path file, String... options) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-storepass", PASSWORD));
    command.addAll(List.of("-keystore", file.toString()));
    command.addAll(List.of(options));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
  }
}
