package dev.bearerbound.benchmark;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWKSet;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.nio.file.Path;
import java.security.interfaces.RSAPublicKey;
import java.text.ParseException;
import java.util.List;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Spring Security's resource server before the bare servlet. It takes Bearerbound's own tokens,
 * holds the public key in memory, and reads no session. It runs as it comes, or lean: with every
 * filter that an API can do without turned off.
 */
@Configuration(proxyBeanMethods = false)
@EnableWebSecurity
class SpringApp {
  enum Filters {
    DEFAULT,
    LEAN
  }

  static void install(ServletContext context, Path keySet, Filters filters)
      throws IOException, ParseException, JOSEException {
    RSAPublicKey key = JWKSet.load(keySet.toFile()).getKeys().get(0).toRSAKey().toRSAPublicKey();
    NimbusJwtDecoder decoder = NimbusJwtDecoder.withPublicKey(key).build();
    decoder.setJwtValidator(
        new DelegatingOAuth2TokenValidator<>(
            List.of(
                new JwtTypeValidator("at+jwt"),
                new JwtTimestampValidator(),
                new JwtIssuerValidator(BearerboundApp.ISSUER),
                new JwtAudienceValidator(BearerboundApp.ISSUER + "/api"))));
    AnnotationConfigApplicationContext beans = new AnnotationConfigApplicationContext();
    beans.registerBean(JwtDecoder.class, () -> decoder);
    beans.registerBean(Filters.class, () -> filters);
    beans.register(SpringApp.class);
    beans.refresh();
    context
        .addFilter("spring", beans.getBean("springSecurityFilterChain", Filter.class))
        .addMappingForUrlPatterns(null, true, "/api/*");
    BareApp.read(context);
  }

  @Bean
  SecurityFilterChain chain(HttpSecurity http, Filters filters) {
    http.authorizeHttpRequests(requests -> requests.anyRequest().hasAuthority("SCOPE_read"))
        .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()));
    if (filters == Filters.LEAN) {
      http.sessionManagement(
              sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
          .csrf(csrf -> csrf.disable())
          .headers(headers -> headers.disable())
          .logout(logout -> logout.disable())
          .requestCache(cache -> cache.disable());
    }
    return http.build();
  }
}
