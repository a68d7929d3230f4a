package dev.bearerbound.example.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bearerbound.GrantInfo;
import dev.bearerbound.servlet.Bearerbound;
import dev.bearerbound.servlet.ProvisionServlet;
import dev.bearerbound.testing.TestApplication;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The library's own consent page, before a form and in place of one. */
@Tag("system")
class ConsentPageTest {
  @RegisterExtension static final Chromium browser = new Chromium().onAPhone();

  private final AtomicInteger formRuns = new AtomicInteger();

  /** The form answers only once it has been posted this many times. */
  private volatile CountDownLatch posts = new CountDownLatch(1);

  @RegisterExtension
  final TestApplication withForm =
      TestApplication.of(
          context -> {
            install(context);
            Bearerbound.setup(context, new NameForm(), "/setup/*");
            Filter counter =
                (request, response, chain) -> {
                  if (request.getParameter("name") != null) {
                    posts.countDown();
                  }
                  chain.doFilter(request, response);
                };
            context.addFilter("counter", counter).addMappingForUrlPatterns(null, false, "/setup/*");
          });

  @Test
  void theQuestionComesBeforeTheForm() throws IOException {
    try (WebClient client = new WebClient(browser, withForm.url(""))) {
      client.begin();

      assertThat(browser.find("main").getText())
          .contains("Notes", "localhost", "read", "chose this name itself")
          .doesNotContain("Your name");
      browser.button("Allow").click();
      browser.find("#name").sendKeys("ada" + Keys.ENTER);

      assertThat(client.finishAndGet("/api")).isEqualTo("ada");
    }
  }

  @Test
  void onAPhoneTheReturnHostStaysOnOneLineAndALongNameOnTheScreen() throws IOException {
    try (WebClient client = new WebClient(browser, withForm.url(""))) {
      client.begin("W".repeat(60), "state");

      WebElement host = browser.find(".notice dd");
      assertThat(host.getText()).isEqualTo(client.origin());
      assertThat(host.getCssValue("height")).isEqualTo(host.getCssValue("line-height"));
      assertThat(browser.find("html").getDomProperty("scrollWidth")).isEqualTo("360");
    }
  }

  @Test
  void cancelTellsTheClientAndEndsTheFlow() throws IOException {
    try (WebClient client = new WebClient(browser, withForm.url(""))) {
      client.begin();
      String question = browser.driver().getCurrentUrl();

      browser.button("Cancel").click();

      assertThat(client.returned("error")).isEqualTo("access_denied");
      assertThat(client.returned("state")).isEqualTo("state");
      browser.open(question);
      assertThat(client.returned("error")).isEqualTo("access_denied");
    }
  }

  @Test
  void anotherOriginCannotPressAllow() throws IOException {
    try (WebClient client = new WebClient(browser, withForm.url(""))) {
      client.begin();
      String question = browser.driver().getCurrentUrl();
      String allow = browser.find("form:not(.cancel)").getDomProperty("action");
      browser.open(client.origin().replace("localhost", "127.0.0.1"));

      client.run("post", allow, Map.of());

      browser.awaitText("sent from another site");
      browser.open(question);
      assertThat(browser.find("h1").getText()).isEqualTo("Allow this connection?");
    }
  }

  /** The browser drops the reply to the first click, and with it the first redirect. */
  @Test
  void aSecondClickOnASlowFormConnectsOnce() throws IOException {
    posts = new CountDownLatch(2);
    try (WebClient client = new WebClient(browser, withForm.url(""))) {
      client.begin();
      browser.button("Allow").click();
      browser.find("#name").sendKeys("ada");

      browser
          .driver()
          .executeScript("setInterval(() => arguments[0].click(), 1000)", browser.button("Save"));

      assertThat(client.finishAndGet("/api")).isEqualTo("ada");
      assertThat(formRuns).hasValue(1);
      assertThat(withForm.server().grants()).hasSize(1);
    }
  }

  @Test
  void aProviderWithNoFormHasOnlyTheQuestion() throws IOException {
    try (TestApplication app =
            TestApplication.of(ConsentPageTest::install)
                .withSetting("oauth.anonymous", "true")
                .start();
        WebClient client = new WebClient(browser, app.url(""))) {
      client.begin();
      browser.button("Cancel").click();
      assertThat(client.returned("error")).isEqualTo("access_denied");

      client.begin();
      browser.button("Allow").click();

      String subject = client.finishAndGet("/api");
      assertThat(app.server().grants().map(GrantInfo::subject)).containsExactly(subject);
    }
  }

  private static void install(ServletContext context) {
    Bearerbound.install(context, config -> config.clientsRegistration(true));
    Bearerbound.protect(context, "/api").setInitParameter("scopes", "read");
    context.addServlet("api", new SubjectServlet()).addMapping("/api");
  }

  private final class NameForm extends ProvisionServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      provision(request)
          .page(
              "Your name",
              "<form method=post><input id=name name=name><button>Save</button></form>");
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException {
      formRuns.incrementAndGet();
      try {
        assertThat(posts.await(1, TimeUnit.MINUTES)).isTrue();
      } catch (InterruptedException e) {
        throw new ServletException(e);
      }
      provision(request).complete(grant -> grant.withSubject(request.getParameter("name")));
    }
  }

  private static final class SubjectServlet extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().print(request.getRemoteUser());
    }
  }
}
