package dev.bearerbound.example.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser for one test class. It can reach nothing but loopback. */
public final class Chromium implements BeforeAllCallback, AfterAllCallback {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final ChromeOptions options = new ChromeOptions();
  private ChromeDriverService service;
  private RemoteWebDriver driver;

  /** Gives it the screen of a small phone. */
  Chromium onAPhone() {
    options.setExperimentalOption(
        "mobileEmulation",
        Map.of("deviceMetrics", Map.of("width", 360, "height", 740, "touch", false)));
    return this;
  }

  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    options.setBinary(Programs.find("chromium").toFile());
    options.setAcceptInsecureCerts(true); // The proxy's certificate is made by its test.
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-first-run",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root without it.
    }
    service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Programs.find("chromedriver").toFile())
            .withTimeout(PATIENCE)
            .build();
    service.start();
    driver = new RemoteWebDriver(service.getUrl(), options, false);
    driver.manage().timeouts().implicitlyWait(PATIENCE).scriptTimeout(PATIENCE);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    try {
      if (driver != null) {
        driver.quit();
      }
    } finally {
      if (service != null) {
        service.stop();
      }
    }
  }

  public RemoteWebDriver driver() {
    return driver;
  }

  public void open(Object url) {
    driver.get(url.toString());
  }

  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  public WebElement button(String label) {
    return driver.findElement(By.xpath("//button[.='" + label + "']"));
  }

  /** Types into the example's setup form. */
  public void fillIn(String username, String apiKey) {
    find("#username").clear();
    find("#username").sendKeys(username);
    find("#api_key").sendKeys(apiKey);
  }

  /** Waits until the page shows a text, and gives all that it shows. */
  public String awaitText(String expected) {
    return await(expected, () -> (String) driver.executeScript("return document.body.innerText"));
  }

  /** Waits until the address holds a text, and gives the address. */
  public String awaitUrl(String expected) {
    return await(expected, driver::getCurrentUrl);
  }

  private static String await(String expected, Supplier<String> look) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      String seen;
      try {
        seen = look.get();
        if (seen.contains(expected)) {
          return seen;
        }
      } catch (WebDriverException betweenPages) {
        seen = betweenPages.getRawMessage();
      }
      assertThat(Instant.now())
          .as("waiting for '%s', and seeing: %s", expected, seen)
          .isBefore(deadline);
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }
}
