package org.taxamix.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Family;
import org.taxamix.core.model.Score;
import org.taxamix.core.model.Status;

class ModelTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String TYPED =
      """
      {"formatVersion": 1, "taxa": ["a", "b"], "clusters": [
        {"id": 1, "weight": 0.5, "mean": [2], "covariance": [[1]]},
        {"id": 2, "weight": 0.5, "mean": [-2], "covariance": [[1]]}]}""";

  @SuppressWarnings("unchecked")
  private static Model read(String json) throws IOException {
    return Model.fromDocument(JSON.readValue(json, Map.class));
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void scoresTheSameAfterARoundTripThroughJson(Family family) throws IOException {
    CountTable table = Examples.draw(Examples.randomMixture(2, 9, 2, 1), 120, 3000, 1).table();
    Model model = new Fitter(Examples.options().family(family).taxa(6).build()).fit(table);
    Model reread = read(JSON.writeValueAsString(model.toDocument()));
    assertThat(reread.toDocument()).isEqualTo(model.toDocument());
    assertThat(new Scorer(reread).score(table)).isEqualTo(new Scorer(model).score(table));
  }

  @Test
  void aModelTypedInScores() throws IOException {
    Score score = new Scorer(read(TYPED)).score("s", Map.of("a", 100, "b", 900));
    assertThat(List.of(score.cluster(), score.status())).containsExactly("2", Status.OK);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"formatVersion\": 1|\"formatVersion\": 2|Upgrade taxamix",
        "[2]|[2, 3]|'clusters[0].mean' must be a list of 1",
        "[[1]]|[[-1]]|positive definite",
        "[[1]]|[[1e-300]]|positive definite",
        "0.5|0.9|sum to 1",
        "\"id\": 2|\"id\": 1|different ids",
        "\"b\"|\"a\"|different names",
        "[-2]|[\"NaN\"]|'clusters[1].mean[0]' must be a finite number"
      },
      quoteCharacter = '~')
  void namesWhatIsWrongWithADocument(String good, String bad, String message) {
    assertThatThrownBy(() -> read(TYPED.replace(good, bad)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
