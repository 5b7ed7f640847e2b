package org.taxamix.core.internal.model.taxa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.taxamix.core.Examples;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.model.FitOptions;

class PanelChoiceTest {
  private static final CountTable TABLE =
      CountTable.builder()
          .add("a", Map.of("Big", 900, "Steady", 60, "Rare", 25, "Rarer", 15))
          .add("b", Map.of("Steady", 700, "Rare", 160, "Rarer", 140))
          .add("c", Map.of("Big", 900, "Steady", 100, "Never", 0))
          .build();

  private static Panel choose(CountTable table, FitOptions.Builder options, Panel previous) {
    return new PanelChoice(table, options.build(), warning -> {}).choose(previous);
  }

  @Test
  void poolsAllButTheMostAbundantAndDividesByATaxonThatIsAlwaysThere() {
    Panel panel = choose(TABLE, FitOptions.builder().taxa(2), null);
    assertThat(panel.taxa()).containsExactly("Big", "Other", "Steady");
    assertThat(panel.pooled()).containsExactly("Rare", "Rarer");
    assertThat(panel.project(TABLE).counts(0)).containsExactly(900, 40, 60);
  }

  @Test
  void usesASmallTableWhole() {
    assertThat(choose(TABLE, FitOptions.builder().taxa(3), null).taxa())
        .containsExactly("Big", "Rare", "Rarer", "Steady");
  }

  @Test
  void followsAListAndAReferenceInAnySpelling() {
    assertThat(
            choose(
                    TABLE,
                    FitOptions.builder().panel(List.of("g__rare", "Absent")).reference("big"),
                    null)
                .taxa())
        .containsExactly("Rare", "Other", "Big");
    assertThatThrownBy(() -> choose(TABLE, FitOptions.builder().reference("Never"), null))
        .hasMessageContaining("'Never' has no reads");
  }

  @Test
  void keepsAnIncumbentAgainstASlightlyCommonerTaxonOnly() {
    CountTable table = Examples.edit(TABLE, (i, counts) -> counts.put("Tiny", 1L));
    assertThat(
            choose(
                    table,
                    FitOptions.builder().taxa(3),
                    new Panel(List.of("Big", "Rarer", "Other", "Steady"), List.of()))
                .taxa())
        .contains("Rarer")
        .doesNotContain("Rare");
    assertThat(
            choose(
                    table,
                    FitOptions.builder().taxa(3),
                    new Panel(List.of("Big", "Tiny", "Other", "Steady"), List.of()))
                .taxa())
        .contains("Rare")
        .doesNotContain("Tiny");
  }

  @Test
  void mergesTwoPipelinesSpellingsButNotNamesThatShareASample() {
    CountTable table =
        CountTable.builder()
            .add("a", Map.of("g__Blautia", 9, "x", 5, "X", 3))
            .add("b", Map.of("Blautia", 1, "x", 5))
            .build();
    Panel panel = choose(table, FitOptions.builder(), null);
    assertThat(panel.taxa()).containsExactlyInAnyOrder("g__Blautia", "x", "X");
    assertThat(panel.project(table).counts(1)[panel.taxa().indexOf("g__Blautia")]).isEqualTo(1);
  }
}
