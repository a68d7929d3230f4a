package dev.bearerbound.internal.store;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.internal.settings.Settings;
import java.io.PrintWriter;
import java.lang.System.Logger.Level;
import java.net.URL;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Unpooled connections to {@code oauth.jdbc.url}. Given the URL itself, HikariCP would set
 * DriverManager's time-out for every application in the JVM, and quote the URL in its errors.
 */
final class DriverSource implements DataSource {
  /** Checked first because the driver logs a URL that it cannot parse, password and all. */
  private static final Pattern URL = Pattern.compile("jdbc:postgresql:(//[^/?@]+/)?[^/?]*(\\?.*)?");

  private final Driver driver;
  private final String url;
  private final Properties properties = new Properties();
  private final boolean driverIsInWebApplication;

  DriverSource(Class<? extends Driver> type, String url, Settings.Jdbc jdbc) {
    this.url = url;
    try {
      driver = type.getConstructor().newInstance();
      if (!URL.matcher(url).matches() || !driver.acceptsURL(url)) {
        throw new ConfigurationException(
            "oauth.jdbc.url must look like jdbc:postgresql://host:5432/database. Give the user and"
                + " the password in oauth.jdbc.user and oauth.jdbc.password.");
      }
    } catch (ReflectiveOperationException | SQLException e) {
      throw SqlFailure.describe(e);
    }
    ClassLoader loader = type.getClassLoader();
    driverIsInWebApplication =
        Objects.equals(loader, Thread.currentThread().getContextClassLoader())
            && !Objects.equals(loader, ClassLoader.getSystemClassLoader());
    // Parameters in the URL win over these. The times are seconds.
    properties.setProperty("ApplicationName", "bearerbound");
    properties.setProperty("connectTimeout", "5");
    properties.setProperty("socketTimeout", "5");
    if (jdbc.user() != null) {
      properties.setProperty("user", jdbc.user());
    }
    if (jdbc.password() != null) {
      properties.setProperty("password", jdbc.password());
    }
  }

  /**
   * A driver registers itself for the whole JVM when it is loaded, which would keep an undeployed
   * application in memory. One that the container or the class path provides is left alone.
   */
  void deregisterDriver() {
    if (!driverIsInWebApplication) {
      return;
    }
    try {
      for (Driver registered : DriverManager.drivers().toList()) {
        if (driver.getClass().isInstance(registered)) {
          DriverManager.deregisterDriver(registered);
        }
      }
    } catch (SQLException e) {
      System.getLogger(DriverSource.class.getName())
          .log(Level.WARNING, "Cannot deregister the PostgreSQL driver", e);
    }
  }

  @Override
  public Connection getConnection() throws SQLException {
    return driver.connect(url, properties);
  }

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter out) {}

  /** The pool waits this long for a connection in the making when it closes. */
  @Override
  public int getLoginTimeout() {
    return 5;
  }

  @Override
  public void setLoginTimeout(int seconds) {}

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return false;
  }
}
