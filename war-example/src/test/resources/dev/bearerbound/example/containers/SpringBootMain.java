import dev.bearerbound.BearerSession;
import dev.bearerbound.example.containers.probe.PaddingForm;
import dev.bearerbound.servlet.Bearer;
import dev.bearerbound.servlet.Bearerbound;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.concurrent.Callable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A Spring MVC application that installs the library from code. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
public class SpringBootMain {
  public static void main(String[] args) {
    SpringApplication.run(SpringBootMain.class, args);
  }

  @Bean
  ServletContextInitializer bearerbound() {
    return context -> {
      Bearerbound.install(context, config -> config.clientsRegistration(true));
      Bearerbound.setup(context, new PaddingForm(), "/provision/*");
      Bearerbound.protect(context, "/api/*").setInitParameter("scopes", "read");
    };
  }

  @GetMapping("/open")
  String open() {
    return "open";
  }

  @GetMapping("/api/who")
  String who(Principal principal, HttpServletRequest request) {
    return principal.getName() + " with " + Bearer.session(request).getAttribute("key");
  }

  @GetMapping("/api/later")
  Callable<String> later(Principal principal, HttpServletRequest request) {
    return () -> who(principal, request);
  }

  /** As when the grant is revoked in the middle of a request. */
  @GetMapping("/api/ended")
  String ended(HttpServletRequest request) {
    BearerSession session = Bearer.session(request);
    session.invalidate();
    session.setAttribute("key", "too late");
    return "written";
  }

  @GetMapping("/api/ended-later")
  Callable<String> endedLater(HttpServletRequest request) {
    return () -> ended(request);
  }
}
