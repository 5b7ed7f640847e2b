package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.Model;
import org.taxamix.core.Scorer;
import org.taxamix.core.data.InputException;
import org.taxamix.core.model.Score;

class CentroidTableTest {
  private static Model read(String text) {
    return CentroidTable.read("types.csv", text.replace('/', '\n').getBytes(UTF_8));
  }

  @Test
  void theNearestCentroidIsFoundByTheYueClaytonIndex() {
    Score score =
        new Scorer(read("type,parent,a,b,c/one,X,0.8,0.2,0/two,,0,0.5,0.5"))
            .score("s", Map.of("a", 600, "b", 200, "stranger", 200));
    // 0.52 / (0.04 + 0 + 0.04 + 0.52): the stranger's reads count against it.
    assertThat(score.cluster()).isEqualTo("one");
    assertThat(score.centroid().orElseThrow().similarity()).isCloseTo(0.52 / 0.6, within(1e-12));
    assertThat(score.centroid().orElseThrow().parent()).isEqualTo("X");
  }

  @Test
  void percentagesAndDecimalCommasAreTheSameTable() {
    assertThat(read("type;a;b/one;87,5;12,5/two;25;75").toDocument())
        .usingRecursiveComparison()
        .isEqualTo(read("type,a,b/one,0.875,0.125/two,0.25,0.75").toDocument());
  }

  @Test
  void subCstsHaveTheirCstAsParent() {
    Scorer scorer =
        new Scorer(read("sub_CST,a,b,c,d/I-B,1,0,0,0/IV-B,0,1,0,0/IV-C3,0,0,1,0/V,0,0,0,1"));
    assertThat(
            Stream.of("a", "b", "c", "d")
                .map(
                    taxon ->
                        scorer.score("s", Map.of(taxon, 500)).centroid().orElseThrow().parent()))
        .containsExactly("I", "IV-B", "IV-C", "V");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type,a,b/one,0.5,half/two,1,0 | line 2, column 3 | not a proportion
          type,a,b/one,1,0/two,1.5,-0.5 | line 3, column 3 | not a proportion
          type,a,b/one,1,0/two,0.2,0.3 | line 3 | sums to 0.500
          type,a,b/one,1,0/one,0,1 | line 3, column 1 | two rows
          type,a,a/one,1,0/two,0,1 | line 1, column 3 | two columns
          type,a,b,c/one,1,0,0/two,0,1 | line 3 | cut off
          type,a,b/one,1,0 | types.csv | two types or more
          taxon,x,y/a,0.1,0.2/b,0.1,0.2/c,0.8,0.6 | line 2 | transpose
          sample,a,b/s1,500,20/s2,30,700 | line 2 | a count table is no model
          """)
  void aMalformedTableIsRefusedWithItsPlace(String table, String place, String cause) {
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("types.csv", place, cause);
  }
}
