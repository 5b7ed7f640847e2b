package org.taxamix.app.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.taxamix.app.RunningService;

/** Headless Chromium from the PATH. Without it a test is skipped, or under CI fails. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;
  private final Path downloads;

  Browser(Path folder) throws IOException {
    File chromium = find("chromium", "chromium-browser", "google-chrome");
    // Naming the driver keeps Selenium from downloading one.
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(find("chromedriver")).build();
    downloads = Files.createDirectories(folder.resolve("downloads"));
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium)
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
                "--window-size=1280,1000");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver = new ChromeDriver(service, options);
  }

  private static File find(String... names) {
    Optional<File> found =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
            .filter(File::canExecute)
            .findFirst();
    String message = "No " + names[0] + " on the PATH. Browser tests need Chromium and its driver.";
    if (found.isEmpty()) {
      assertFalse("true".equals(System.getenv("CI")), message);
      System.err.println("Skipped: " + message);
    }
    return found.orElseGet(() -> abort(message));
  }

  /** A live page can replace an element between finding and using it. */
  static ConditionFactory patiently() {
    return await()
        .atMost(RunningService.PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }

  ChromeDriver driver() {
    return driver;
  }

  /** Loads a page afresh, even if only the fragment differs. */
  void open(String url) {
    driver.get("about:blank");
    driver.get(url);
  }

  String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText();
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  void awaitText(String selector, String... parts) {
    patiently().untilAsserted(() -> assertThat(text(selector)).contains(parts));
  }

  void awaitCount(String selector, int expected) {
    patiently().untilAsserted(() -> assertThat(count(selector)).as(selector).isEqualTo(expected));
  }

  /** Clicks the button or link with this text or label. */
  void click(String name) {
    By control =
        By.xpath(
            "//*[self::a or self::button][not(@disabled)][.='%1$s' or @aria-label='%1$s']"
                .formatted(name));
    patiently().untilAsserted(() -> driver.findElement(control).click());
  }

  void type(String selector, CharSequence keys) {
    patiently().untilAsserted(() -> driver.findElement(By.cssSelector(selector)).sendKeys(keys));
  }

  /** Clicks an export button and waits for its file. */
  Path download(String button, String fileName) throws IOException {
    Path file = downloads.resolve(fileName);
    Files.deleteIfExists(file);
    click(button);
    patiently().until(() -> Files.exists(file) && Files.size(file) > 0);
    return file;
  }

  List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream().map(WebElement::getText).toList();
  }

  /** The rows of a card's TSV, by heading. */
  List<Map<String, String>> table(String title) throws IOException {
    String name = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    return rows(Files.readString(download(title + " as TSV", name + ".tsv")));
  }

  static List<Map<String, String>> rows(String tsv) {
    List<String[]> lines = tsv.lines().map(line -> line.split("\t", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(at -> lines.get(0)[at], at -> cells[at])))
        .toList();
  }

  /** Tabs through the page, and returns the visible controls that never had the focus. */
  List<?> missedByTab() {
    long controls =
        (Long)
            driver.executeScript(
                """
                window.unreached = new Set([...document.querySelectorAll('a, button, input, select, summary')]
                  .filter(control => control.checkVisibility() && !control.matches(':disabled')));
                addEventListener('focusin', ({target}) => unreached.delete(target));
                return unreached.size + document.querySelectorAll('.scroller').length;
                """);
    new Actions(driver).sendKeys(Keys.TAB.toString().repeat((int) controls)).perform();
    return (List<?>)
        driver.executeScript("return [...unreached].map(control => control.outerHTML)");
  }

  /** The text that a chart draws, from its SVG export, which must be well formed and inert. */
  String chartText(String title, String fileName) throws Exception {
    var svg =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(download(title + " as SVG", fileName).toFile());
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getDocumentElement().getAttribute("viewBox")).matches("0 0 900 [\\d.]+");
    return svg.getDocumentElement().getTextContent();
  }

  /** The console's warnings and errors since the last call. */
  List<String> consoleErrors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
