package dev.cdo2.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.htmlunit.WebClient;
import org.htmlunit.WebRequest;
import org.htmlunit.WebResponse;
import org.htmlunit.html.DomNode;
import org.htmlunit.html.HtmlPage;
import org.htmlunit.html.HtmlSelect;
import org.htmlunit.util.WebConnectionWrapper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the report in HtmlUnit, a headless browser, which fails the test on any error in a script.
 */
class ReportTest {
  private static final String HOSTILE = "</script><script>alert(1)</script>";

  @TempDir Path folder;

  private void open(Path deal, Consumer<HtmlPage> check) throws IOException {
    Path file = folder.resolve("report.html");
    Run run = Run.of("report", deal, "-o", file);
    assertThat(run.status()).as(run.err()).isZero();
    List<String> events = new ArrayList<>();
    try (WebClient browser = new WebClient()) {
      browser.setAlertHandler((_, message) -> events.add("alert " + message));
      browser.setWebConnection(
          new WebConnectionWrapper(browser) {
            @Override
            public WebResponse getResponse(WebRequest request) throws IOException {
              throw new AssertionError("the page asked the network for " + request.getUrl());
            }
          });
      browser
          .getWebConsole()
          .setLogger(
              (org.htmlunit.WebConsole.Logger)
                  java.lang.reflect.Proxy.newProxyInstance(
                      getClass().getClassLoader(),
                      new Class<?>[] {org.htmlunit.WebConsole.Logger.class},
                      (_, method, arguments) ->
                          arguments == null || events.add(method.getName() + " " + arguments[0])));
      check.accept(browser.getPage(file.toUri().toURL()));
    }
    assertThat(events).isEmpty();
  }

  private static List<String> texts(HtmlPage page, String selector) {
    return page.querySelectorAll(selector).stream().map(DomNode::getTextContent).toList();
  }

  private static void assertDrawn(HtmlPage page, String... charts) {
    assertThat(page.querySelectorAll(".chart")).hasSize(charts.length);
    Stream.of(charts)
        .forEach(
            chart ->
                assertThat(page.querySelectorAll("#" + chart + " svg path"))
                    .as(chart)
                    .hasSizeGreaterThan(3));
  }

  @Test
  void theChartsAreDrawnAndNamesStayText() throws IOException {
    open(
        new DealFolder().with("Zeta", HOSTILE).with("Société Générale", "<script>").write(folder),
        page -> {
          assertDrawn(page, "losses", "law", "balances", "flows", "largest", "overlap", "children");
          assertThat(texts(page, "#names td")).contains("AT&T", "<script>", HOSTILE);
          assertThat(texts(page, "#largest svg text")).contains("AT&T", "<script>");
          assertThat(page.querySelectorAll("script")).hasSize(3);
          List<String> junior = texts(page, "#names td");
          page.<HtmlSelect>getHtmlElementById("tranche")
              .setSelectedAttribute(
                  page.<HtmlSelect>getHtmlElementById("tranche").getOption(1), true);
          assertThat(texts(page, "#names td")).isNotEqualTo(junior);
        });
  }

  @Test
  void aSkewIsShownWithItsWarnings() throws IOException {
    open(
        Run.EXAMPLES.resolve("skew/index.json"),
        page -> {
          assertDrawn(page, "losses", "law", "balances", "flows", "largest", "skew");
          assertThat(texts(page, "#prices td")).contains("133.00");
          assertThat(texts(page, "#warnings li"))
              .anyMatch(warning -> warning.contains("arbitrage"));
        });
  }

  @Test
  void aBooksPageHasItsNettedRisk() throws IOException {
    open(
        Run.EXAMPLES.resolve("two-indices/book.json"),
        page -> {
          assertDrawn(page, "largest", "tenors", "indices", "skews", "rates");
          assertThat(texts(page, "#trades td")).contains("Book", "bespoke");
          assertThat(texts(page, "#skews svg text")).contains("HY 25%");
        });
  }
}
