package org.taxamix.app.settings;

import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Parses the values of options and settings. Each error says what would be accepted. */
public final class Values {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|h|d|)");

  private Values() {}

  public static long whole(String text, long least, long most) {
    try {
      long value = Long.parseLong(text.strip());
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException notANumber) {
      throw new InputException(Names.quote(text) + " is not a whole number.", notANumber);
    }
    throw new InputException(Names.quote(text) + " is not within " + least + " to " + most + ".");
  }

  public static int count(String text, int least) {
    return (int) whole(text, least, 1_000_000_000);
  }

  /** A number with a unit; a bare number is seconds. */
  public static Duration duration(String text) {
    Matcher parts = DURATION.matcher(text.strip());
    if (!parts.matches()) {
      throw new InputException(
          Names.quote(text) + " is not a duration such as 500ms, 30s, 10m, 6h or 90d.");
    }
    long amount = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "m" -> Duration.ofMinutes(amount);
      case "h" -> Duration.ofHours(amount);
      case "d" -> Duration.ofDays(amount);
      default -> Duration.ofSeconds(amount);
    };
  }

  /** A duration in milliseconds, where {@code none} is for ever. */
  public static long millisOrNone(String text) {
    return text.equals("none") ? Long.MAX_VALUE : duration(text).toMillis();
  }

  public static String oneOf(String text, String... choices) {
    String choice = text.strip().toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(choice)) {
      throw new InputException(
          Names.quote(text) + " is not one of " + String.join(", ", choices) + ".");
    }
    return choice;
  }

  public static <E extends Enum<E>> E oneOf(String text, Class<E> type) {
    return Enum.valueOf(
        type,
        oneOf(
                text,
                Arrays.stream(type.getEnumConstants()).map(Enum::toString).toArray(String[]::new))
            .toUpperCase(Locale.ROOT));
  }

  public static boolean flag(String text) {
    return oneOf(text, "true", "false").equals("true");
  }

  /** An http or https address. The error does not repeat it, since it may hold a password. */
  public static String url(String text) {
    try {
      URI uri = new URI(text);
      if (uri.getHost() != null
          && Set.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
        return text;
      }
      if (String.valueOf(uri.getAuthority()).matches(".*_[^@]*")) {
        throw new InputException(
            "The host has an underscore, which Java's HTTP client does not take. Use a name without one, such as a network alias in Compose, or the IP address.");
      }
    } catch (java.net.URISyntaxException malformed) {
      throw new InputException("The address is malformed. Write it as http://host:port.");
    }
    throw new InputException(
        "The address needs a scheme and a host. Write it as http://host:port.");
  }
}
