package org.taxamix.core.internal.fitting;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.fitting.search.Search;
import org.taxamix.core.internal.fitting.search.Solution;
import org.taxamix.core.internal.kernel.Workers;
import org.taxamix.core.model.Candidate;
import org.taxamix.core.model.Criterion;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.FitOptions;

/**
 * The family whose mixtures, one for each type, have the best criterion in sum. Only a family that
 * leads is fitted on all samples.
 */
final class FamilyChoice {
  /** A family's best solution for each type. */
  record Row(List<Solution> solutions, Candidate sum, boolean finished) {}

  private final List<Search> searches;
  private final List<List<Solution>> explored;
  private final FitOptions options;
  private final Workers workers;
  private final Map<Family, Row> rows = new EnumMap<>(Family.class);

  /** Explores with the search of each type. */
  FamilyChoice(List<Search> searches, FitOptions options, Workers workers) {
    this.searches = searches;
    this.options = options;
    this.workers = workers;
    explored = workers.map(searches, search -> search.explore(message -> {}));
  }

  Row choose(List<Family> families) {
    families.forEach(family -> measure(family, false));
    while (!leader().finished()) {
      measure(leader().sum().family(), true);
    }
    return leader();
  }

  List<Candidate> candidates() {
    return rows.values().stream().map(Row::sum).toList();
  }

  private Row leader() {
    return rows.values().stream()
        .min(
            Comparator.comparingDouble(
                row -> options.criterion() == Criterion.ICL ? row.sum().icl() : row.sum().bic()))
        .orElseThrow(
            () ->
                new InputException(
                    "A type has too few samples for %d components. Start --clusters at 1."
                        .formatted(options.minClusters())));
  }

  /** A family drops out if some type has no sound solution in it. */
  private void measure(Family family, boolean finish) {
    List<Solution> solutions =
        workers
            .map(
                IntStream.range(0, searches.size()).boxed().toList(),
                type -> best(type, family, finish))
            .stream()
            .flatMap(Optional::stream)
            .toList();
    if (solutions.size() == searches.size()) {
      rows.put(family, new Row(solutions, sum(solutions), finish));
    } else {
      rows.remove(family);
    }
  }

  private Optional<Solution> best(int type, Family family, boolean finish) {
    List<Solution> own =
        explored.get(type).stream()
            .filter(solution -> solution.shape().family() == family)
            .toList();
    Search search = searches.get(type);
    return finish ? search.finish(own, null, message -> {}).best() : search.best(own);
  }

  /** Its clusters count what {@code --clusters} does: components if supervised, else types. */
  private Candidate sum(List<Solution> solutions) {
    List<Candidate> types = new ArrayList<>();
    for (int type = 0; type < solutions.size(); type++) {
      types.add(solutions.get(type).describe(searches.get(type).samples()));
    }
    return new Candidate(
        options.supervised() ? types.stream().mapToInt(Candidate::clusters).sum() : types.size(),
        types.get(0).family(),
        types.stream().mapToInt(Candidate::factors).max().orElseThrow(),
        types.stream().mapToDouble(Candidate::bound).sum(),
        types.stream().mapToInt(Candidate::parameters).sum(),
        types.stream().mapToDouble(Candidate::bic).sum(),
        types.stream().mapToDouble(Candidate::icl).sum(),
        types.stream().mapToInt(Candidate::iterations).sum(),
        types.stream().allMatch(Candidate::converged),
        "");
  }
}
