package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** One request under {@code /api/v1}, with checked access to its parts. */
record Exchange(Context context, Backend backend) {
  String cohort() {
    return Names.cohort(context.pathParam("cohort"));
  }

  /** The index, once it can be trusted to be whole. */
  Index index() {
    if (!backend.vitals().canAnswer()) {
      throw new Problem(503, "This instance is still reading the topics. Try again shortly.");
    }
    return backend.index();
  }

  CohortStatus status() {
    return index()
        .status(cohort())
        .orElseThrow(
            () ->
                new Problem(
                    404,
                    "There is no cohort "
                        + Names.quote(cohort())
                        + ". Send it samples or import a model."
                        + otherCohorts()));
  }

  private String otherCohorts() {
    List<String> names =
        index().statuses().stream().limit(10).map(status -> Names.quote(status.cohort())).toList();
    return names.isEmpty() ? "" : " Known cohorts include " + String.join(", ", names) + ".";
  }

  Optional<String> query(String name) {
    return Optional.ofNullable(context.queryParam(name)).filter(value -> !value.isEmpty());
  }

  <T> Optional<T> query(String name, Function<String, T> parse) {
    try {
      return query(name).map(parse);
    } catch (InputException failure) {
      throw new InputException("Parameter " + name + ": " + failure.getMessage(), failure);
    }
  }

  int limit(int usual, int most) {
    return query("limit", text -> (int) Values.whole(text, 1, most)).orElse(usual);
  }

  long before() {
    return query("before", text -> Values.whole(text, 0, Long.MAX_VALUE)).orElse(Long.MAX_VALUE);
  }

  long maxBodyBytes() {
    return (long) backend.settings().number(Setting.LIMIT_UPLOAD_MEGABYTES) << 20;
  }

  byte[] body() throws IOException {
    if (String.valueOf(context.contentType()).startsWith("multipart/")) {
      throw new Problem(
          415, "Send the file itself as the body, for example with curl --data-binary @FILE.");
    }
    byte[] body =
        context.req().getContentLengthLong() > maxBodyBytes()
            ? null
            : context.req().getInputStream().readNBytes((int) maxBodyBytes() + 1);
    if (body == null || body.length > maxBodyBytes()) {
      throw new Problem(
          413,
          "The body is over "
              + (maxBodyBytes() >> 20)
              + " MiB, the limit. Use taxamix send, which splits it.");
    }
    if (String.valueOf(context.contentType()).contains("form-urlencoded")
        && isOneLineOfText(body)) {
      throw new Problem(
          400, "The body has no line breaks; curl -d removes them. Use curl --data-binary @FILE.");
    }
    return body;
  }

  void answer(int status, Object tree) {
    context.status(status).contentType("application/json").result(Json.bytes(tree));
  }

  void answerJsonText(String json) {
    context.contentType("application/json").result(json.getBytes(UTF_8));
  }

  /** Refuses a write that Kafka could not take now, or that would add one cohort too many. */
  void requireRoom() {
    if (!backend.vitals().canStore()) {
      throw new Problem(503, "Kafka cannot be reached. Try again shortly.");
    }
    int limit = backend.settings().number(Setting.LIMIT_COHORTS);
    if (backend.index().status(cohort()).isEmpty() && backend.index().statuses().size() >= limit) {
      throw new Problem(
          409,
          "There are already " + limit + " cohorts. Use one of them, or raise limits.cohorts.");
    }
  }

  /** JSON needs no line breaks, and a compressed file need have none. */
  private static boolean isOneLineOfText(byte[] body) {
    for (byte letter : body) {
      if (letter >= 0 && letter < ' ' && letter != '\t') {
        return false;
      }
    }
    return new String(body, 0, Math.min(body.length, 100), UTF_8)
        .matches("\\uFEFF?+\\s*+[^{\\[].*");
  }
}
