package dev.bearerbound.internal.store;

import dev.bearerbound.config.ConfigurationException;
import dev.bearerbound.internal.settings.Settings;
import dev.bearerbound.store.Store;
import dev.bearerbound.store.StoreException;
import java.sql.Driver;
import java.util.ArrayList;
import java.util.List;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Opens the store that the settings name. A wrong setting is a {@link ConfigurationException}, and
 * a database that refuses or cannot be reached is a {@link StoreException}.
 */
public final class Stores {
  private Stores() {}

  public static Store open(Settings.Storage storage) {
    return switch (storage.kind()) {
      case FILE -> new FileStore(storage.dataPath());
      case MEMORY -> new MemoryStore();
      case JDBC -> openJdbc(storage.jdbc());
      case CUSTOM -> throw new IllegalArgumentException("A custom store comes from its hook");
    };
  }

  public static Store openJdbc(Settings.Jdbc jdbc) {
    if (jdbc.dataSource() != null) {
      return new JdbcStore(lookUp(jdbc.dataSource()));
    }
    String url = jdbc.url();
    if (url == null) {
      throw new ConfigurationException("Set oauth.jdbc.dataSource or oauth.jdbc.url.");
    }
    require("com.zaxxer.hikari.HikariDataSource", "com.zaxxer:HikariCP");
    Class<?> driver = require("org.postgresql.Driver", "org.postgresql:postgresql");
    return ConnectionPool.openStore(new DriverSource(driver.asSubclass(Driver.class), url, jdbc));
  }

  private static Class<?> require(String className, String dependency) {
    try {
      return Class.forName(className, false, Stores.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new ConfigurationException(
          "oauth.jdbc.url needs the dependency %s. Add it, or set oauth.jdbc.dataSource instead."
              .formatted(dependency),
          e);
    }
  }

  private static DataSource lookUp(String name) {
    // JNDI would ask another machine for an ldap: or rmi: name, and a JDBC URL may hold a password.
    if (name.contains(":") && !name.startsWith("java:") && !name.startsWith("osgi:")) {
      throw new ConfigurationException(
          "oauth.jdbc.dataSource must be a JNDI name of the container, such as jdbc/oauth. A URL"
              + " goes in oauth.jdbc.url.");
    }
    List<String> outcomes = new ArrayList<>();
    for (String candidate : List.of(name, "java:comp/env/" + name)) {
      try {
        if (find(candidate) instanceof DataSource source) {
          return source;
        }
        outcomes.add(candidate + " is something else");
      } catch (NamingException e) {
        outcomes.add(candidate + " gives " + e.getClass().getSimpleName());
      }
    }
    throw new ConfigurationException(
        "oauth.jdbc.dataSource names no DataSource: %s. Declare one in the container."
            .formatted(String.join(", and ", outcomes)));
  }

  @SuppressWarnings("BanJNDI") // The name is the operator's, and local.
  private static @Nullable Object find(String name) throws NamingException {
    InitialContext context = new InitialContext();
    try {
      return context.lookup(name);
    } finally {
      context.close();
    }
  }
}
