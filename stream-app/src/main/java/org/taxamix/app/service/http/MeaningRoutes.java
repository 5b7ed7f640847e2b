package org.taxamix.app.service.http;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.taxamix.app.json.Json;
import org.taxamix.app.service.index.CurrentView;
import org.taxamix.app.service.kafka.records.Assignments;
import org.taxamix.avro.Assignment;
import org.taxamix.core.Associations;
import org.taxamix.core.Transitions;
import org.taxamix.core.data.SampleFacts;
import org.taxamix.core.model.Score;

/** Routes that set the current types of the latest samples against their facts. */
final class MeaningRoutes {
  private MeaningRoutes() {}

  static void associations(Exchange exchange) {
    Associations found = compute(exchange, Associations::of);
    exchange.answer(
        200,
        Json.object(
            "associations",
            found.toDocument(),
            "skipped",
            found.skipped(),
            "warnings",
            found.warnings()));
  }

  static void transitions(Exchange exchange) {
    exchange.answer(200, compute(exchange, Transitions::of));
  }

  private static <T> T compute(
      Exchange exchange, BiFunction<List<Score>, Map<String, SampleFacts>, T> analysis) {
    CurrentView view = new CurrentView(exchange.index(), exchange.status());
    List<Assignment> recent = ResultRoutes.recent(exchange).stream().map(view::published).toList();
    return analysis.apply(
        recent.stream().map(Assignments::score).toList(),
        recent.stream().collect(Collectors.toMap(Assignment::getSampleId, Assignments::facts)));
  }
}
