package org.taxamix.app.service.notify;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.Set;

/**
 * How one attempt to post a notification ended.
 *
 * @param summary the status or the kind of failure. It never holds the address, so it may be logged
 * @param reply the start of the answer's body, which may repeat the address
 * @param retryAfter how long the receiver asked to be left alone
 */
public record Delivery(Outcome outcome, String summary, String reply, Duration retryAfter) {
  /** A timeout, the proxy's login, a request that is still under way, and a rate limit. */
  private static final Set<Integer> PASSING = Set.of(407, 408, 409, 423, 425, 429);

  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  /** What to do with the notification. */
  public enum Outcome {
    DELIVERED,
    /** Another attempt may succeed. */
    FAILED,
    /** The receiver would say the same again. */
    REFUSED
  }

  public static Delivery unanswered(String summary) {
    return new Delivery(Outcome.FAILED, summary, "", Duration.ZERO);
  }

  static Delivery answered(int status, HttpHeaders headers, String reply) {
    if (status / 100 == 2) {
      return new Delivery(Outcome.DELIVERED, "status " + status, reply, Duration.ZERO);
    }
    Optional<Duration> wait = headers.firstValue("Retry-After").flatMap(Delivery::retryAfter);
    boolean lasting = status / 100 == 4 && !PASSING.contains(status) && wait.isEmpty();
    return new Delivery(
        lasting ? Outcome.REFUSED : Outcome.FAILED,
        "status " + status,
        reply,
        wait.map(asked -> asked.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : asked)
            .orElse(Duration.ZERO));
  }

  /** The header holds seconds or a date. */
  private static Optional<Duration> retryAfter(String value) {
    if (value.matches("\\d+(\\.\\d+)?")) {
      return Optional.of(Duration.ofSeconds((long) Math.ceil(Double.parseDouble(value))));
    }
    try {
      Duration left =
          Duration.between(
              Instant.now(), ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME));
      return Optional.of(left.isNegative() ? Duration.ZERO : left);
    } catch (DateTimeParseException neither) {
      return Optional.empty();
    }
  }
}
