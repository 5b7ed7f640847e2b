package org.taxamix.app.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.catalog.CohortLimit;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.index.Index;
import org.taxamix.app.service.kafka.Intake;
import org.taxamix.app.service.kafka.records.CohortStatus;
import org.taxamix.app.service.kafka.records.Milestone;
import org.taxamix.app.service.kafka.records.Topics;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Values;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** One request under {@code /api/v1}, with checked access to its parts. */
record Exchange(Context context, Backend backend) {
  private static final Duration UPGRADE_PATIENCE = Duration.ofSeconds(15);

  private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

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

  /** Refuses an unknown cohort. A new one has its samples a moment before its status. */
  void requireCohort() {
    if (index().kept().count(cohort()) == 0) {
      status();
    }
  }

  /** Refuses what an instance of the release before would misread, while there is one. */
  void requireUpgrade() throws InterruptedException {
    // After a crash its place in the group outlasts it by a session.
    if (!backend.index().await(backend.allUpgraded(), UPGRADE_PATIENCE)) {
      throw new Problem(
          503,
          "This needs every instance to be upgraded, and an older one is running. Replace it.");
    }
  }

  /** The index once it has every sample, and all that any instance has answered with so far. */
  Index wholeIndex() throws InterruptedException {
    if (!catchUp(IsolationLevel.READ_COMMITTED, Deadline.in(UPGRADE_PATIENCE.multipliedBy(2)))) {
      throw new Problem(
          503, "The service is still reading the samples that it keeps. Try again shortly.");
    }
    return index();
  }

  /** Waits for the index to hold all that was produced before now, as far as it can in time. */
  Intake intake(Deadline deadline) throws InterruptedException {
    index();
    Intake intake = askKafka(() -> Intake.await(backend.offsets(), deadline::isAhead));
    // The markers of a transaction can come a moment after its offsets.
    return intake.processed() == null || catchUp(IsolationLevel.READ_UNCOMMITTED, deadline)
        ? intake
        : intake.unconfirmed();
  }

  /** Says whether the index has come, in time, to where the topics of the record end now. */
  boolean catchUp(IsolationLevel level, Deadline deadline) throws InterruptedException {
    Index index = index();
    Topics topics = backend.offsets().topics();
    if (!index.await(
        () -> index.history().reached(Milestone.UPGRADED).isPresent(), deadline.left())) {
      return false;
    }
    Map<TopicPartition, Long> ends =
        askKafka(
            () ->
                backend
                    .offsets()
                    .ends(
                        level,
                        List.of(
                            topics.kept(),
                            topics.assignments(),
                            topics.models(),
                            topics.statuses())));
    return index.await(() -> index.hasRead(ends), deadline.left());
  }

  private interface Question<T> {
    T ask() throws InterruptedException, ExecutionException;
  }

  private static <T> T askKafka(Question<T> question) throws InterruptedException {
    try {
      return question.ask();
    } catch (ExecutionException unanswered) {
      throw new Problem(503, "Kafka cannot be reached. Try again shortly.");
    }
  }

  /** The view that was asked for, if it is the current one. */
  Optional<CurrentView> currentView() {
    return asksForCurrent() ? Optional.of(new CurrentView(index(), status())) : Optional.empty();
  }

  boolean asksForCurrent() {
    return query("view", text -> Values.oneOf(text, "first", "current"))
        .filter("current"::equals)
        .isPresent();
  }

  /** The active model. */
  Scorer scorer(CohortStatus status) {
    return index()
        .scoring(status.cohort(), status.activeVersion())
        .orElseThrow(
            () ->
                new Problem(
                    409,
                    "The cohort has no model yet; the first needs "
                        + status.samplesNeeded()
                        + " more samples."));
  }

  /** A cohort whose name differs only by case, punctuation or a slip of the hand. */
  Optional<String> similarCohort() {
    UnaryOperator<String> plain =
        name -> name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    String own = plain.apply(cohort());
    ToIntFunction<String> distance =
        name -> new DamerauLevenshteinDistance().apply(plain.apply(name), own);
    return backend.index().statuses().stream()
        .map(CohortStatus::cohort)
        .filter(
            name ->
                !name.equals(cohort()) && distance.applyAsInt(name) <= (own.length() < 8 ? 1 : 2))
        .min(Comparator.comparingInt(distance));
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

  Duration patience(Duration usual) {
    Duration asked = query("wait", Values::duration).orElse(usual);
    return asked.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : asked;
  }

  long before() {
    return query("before", text -> Values.whole(text, 0, Long.MAX_VALUE)).orElse(Long.MAX_VALUE);
  }

  long maxBodyBytes() {
    return (long) backend.settings().number(Setting.LIMIT_UPLOAD_MEGABYTES) << 20;
  }

  boolean isMultipart() {
    return String.valueOf(context.contentType()).startsWith("multipart/");
  }

  /** The body as it was sent. This is the only limit on its size, for a file and for a form. */
  byte[] rawBody() throws IOException {
    byte[] body =
        context.req().getContentLengthLong() > maxBodyBytes()
            ? null
            : context.req().getInputStream().readNBytes((int) maxBodyBytes() + 1);
    if (body == null || body.length > maxBodyBytes()) {
      throw new Problem(
          413,
          "The body is over "
              + (maxBodyBytes() >> 20)
              + " MiB, the limit. Use taxamix send, which splits it, or raise limits.upload-megabytes.");
    }
    return body;
  }

  byte[] body() throws IOException {
    if (isMultipart()) {
      throw new Problem(
          415, "Send the file itself as the body, for example with curl --data-binary @FILE.");
    }
    byte[] body = rawBody();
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

  /** Refuses a write that Kafka could not take now. */
  void requireRoom() {
    Optional<String> shortage = backend.vitals().diskShortage();
    if (shortage.isPresent()) {
      discardBody();
      throw new Problem(507, shortage.get());
    }
    if (!backend.vitals().canStore()) {
      throw new Problem(503, "Kafka cannot be reached. Try again shortly.");
    }
  }

  /**
   * Refuses a write that would add one cohort too many. Call it just before, since it takes the
   * place.
   */
  void requirePlace() {
    CohortLimit limit = backend.instance().cohorts();
    index();
    if (!limit.admits(cohort(), System.currentTimeMillis())) {
      throw new Problem(409, limit.refusal());
    }
  }

  /** A client that is still sending would see a broken connection, and not the answer. */
  private void discardBody() {
    try {
      context.req().getInputStream().skip(maxBodyBytes());
    } catch (IOException gone) {
      LoggerFactory.getLogger(Exchange.class).debug("A refused sender left", gone);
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
