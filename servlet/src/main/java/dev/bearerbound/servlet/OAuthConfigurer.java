package dev.bearerbound.servlet;

import dev.bearerbound.config.OAuthConfig;

/**
 * Gives settings and hooks from code. Name the class in {@code oauth.configurer}; it needs a public
 * constructor with no parameters. What it sets overrides every other source.
 */
@FunctionalInterface
public interface OAuthConfigurer {
  /**
   * Runs once, at start-up. An exception fails the deployment.
   *
   * @param config where to set things
   */
  void configure(OAuthConfig.Builder config);
}
