package org.taxamix.app.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QiimeIdsTest {
  /** QIIME 2 strips the spaces around a cell. */
  @ParameterizedTest
  @ValueSource(strings = {"-80C_1", "+ctrl", "=1+1", "@bench", "'-80", "S1"})
  void anIdReachesQiimeUnchangedAndStartsNoFormula(String id) {
    StringWriter out = new StringWriter();
    AssignmentTable table =
        new AssignmentTable(out, OutputFormat.QIIME2, List.of("1"), false, List.of(), false);
    table.addUnscored(id, 5, 1, List.of());
    table.finish();

    String row = out.toString().lines().toList().get(2);
    String cell = row.substring(0, row.indexOf('\t'));
    assertThat(cell.strip()).isEqualTo(id);
    assertThat(cell).doesNotMatch("[-+=@].*");
  }
}
