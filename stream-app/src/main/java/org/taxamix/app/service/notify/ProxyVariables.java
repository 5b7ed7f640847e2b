package org.taxamix.app.service.notify;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jetty.util.InetAddressPattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.InputException;

/** Reads {@code https_proxy}, {@code http_proxy} and {@code no_proxy}, which Java passes over. */
record ProxyVariables(Map<String, String> environment) {
  private static final Logger LOG = LoggerFactory.getLogger(ProxyVariables.class);

  /** The proxy for an address, if it has one. */
  Optional<URI> proxyFor(URI address) {
    String name = address.getScheme() + "_proxy";
    return variable(name).filter(any -> !isExempt(address)).flatMap(value -> parse(name, value));
  }

  private Optional<String> variable(String name) {
    return Stream.of(name, name.toUpperCase(Locale.ROOT))
        .map(spelling -> environment.getOrDefault(spelling, "").strip())
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /** The variable may be meant for other programs, so a bad one does not stop the service. */
  private static Optional<URI> parse(String name, String value) {
    String url = value.contains("://") ? value : "http://" + value;
    try {
      if (!url.startsWith("http://")) {
        throw new InputException("Only a proxy at http://host:port can be used.");
      }
      return Optional.of(URI.create(Values.url(url)));
    } catch (InputException unusable) {
      LOG.warn("Notifications do not use the proxy in {}. {}", name, unusable.getMessage());
      return Optional.empty();
    }
  }

  private boolean isExempt(URI address) {
    String host = address.getHost().toLowerCase(Locale.ROOT);
    String exempt = "localhost,127.0.0.0/8,::1," + variable("no_proxy").orElse("");
    return Stream.of(exempt.toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .map(
            entry ->
                entry.replaceFirst("^\\*?\\.", "").replaceFirst(":" + address.getPort() + "$", ""))
        .anyMatch(
            entry ->
                entry.equals("*") || ("." + host).endsWith("." + entry) || isInRange(host, entry));
  }

  /** Only numbers are compared, so no name is looked up. */
  private static boolean isInRange(String host, String range) {
    String numbers = "(\\d{1,3}(\\.\\d{1,3}){3}|\\[?[0-9a-f]*(:[0-9a-f]*){2,}]?)";
    try {
      return host.matches(numbers)
          && range.matches(numbers + "(/\\d+)?")
          && InetAddressPattern.from(range).test(InetAddress.getByName(host));
    } catch (UnknownHostException | IllegalArgumentException notARange) {
      return false;
    }
  }
}
