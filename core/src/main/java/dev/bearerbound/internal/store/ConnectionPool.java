package dev.bearerbound.internal.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The pool for {@code oauth.jdbc.url}. No other class may name HikariCP, which is optional. */
final class ConnectionPool {
  private final DriverSource connections;
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private final HikariDataSource pool;

  private ConnectionPool(DriverSource connections) {
    this.connections = connections;
    HikariConfig config = new HikariConfig();
    config.setPoolName("bearerbound");
    config.setDataSource(connections);
    config.setThreadFactory(this::newThread);
    config.setMaximumPoolSize(10);
    config.setMinimumIdle(2);
    config.setConnectionTimeout(3_000);
    config.setValidationTimeout(1_000);
    // Below the network time-out, so that the server drops a statement that nobody waits for.
    config.setConnectionInitSql("SET statement_timeout = '4s'");
    try {
      pool = new HikariDataSource(config);
    } catch (RuntimeException e) {
      release();
      throw SqlFailure.describe(e);
    }
  }

  /** A store that closes its pool with itself. */
  static JdbcStore openStore(DriverSource connections) {
    ConnectionPool opened = new ConnectionPool(connections);
    try {
      return new JdbcStore(opened.pool, opened::close);
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  private Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "bearerbound-pool");
    thread.setDaemon(true);
    threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
    threads.add(thread);
    return thread;
  }

  private void close() {
    pool.close();
    release();
  }

  /** The pool only tells its threads to end, and a container reports those that have not yet. */
  private void release() {
    try {
      for (Thread thread : threads) {
        thread.join(1_000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    connections.deregisterDriver();
  }
}
