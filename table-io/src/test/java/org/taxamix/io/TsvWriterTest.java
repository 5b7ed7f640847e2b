package org.taxamix.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.taxamix.io.Examples.read;

import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.taxamix.core.data.CountTable;

class TsvWriterTest {
  private static String written(double value) {
    StringWriter out = new StringWriter();
    new TsvWriter(out).number(value).flush();
    return out.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "1,1",
    "-1234.5678,-1234.57",
    "0.99999999,1",
    "0.00012345678,0.000123457",
    "1.5e-7,1.5e-7",
    "1234567,1234570",
    "1e20,1e20",
    "4.9e-324,4.94066e-324",
    "NaN,NA",
    "-Infinity,-Inf"
  })
  void numbersHaveSixSignificantDigits(double value, String text) {
    assertThat(written(value)).isEqualTo(text);
  }

  @Test
  void numbersOfAnySizeAreRoundedCorrectly() {
    new Random(1)
        .longs(5_000)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(
            value ->
                assertThat(new BigDecimal(written(value)))
                    .isEqualByComparingTo(new BigDecimal(value, new MathContext(6))));
  }

  @Property(seed = "1", tries = 300)
  void textIsNeverAFormulaAndReadsBackUnchanged(
      @ForAll
          @Chars({'=', '+', '-', '@', '\'', '"', ',', ';', '#', '0', 'é'})
          @StringLength(min = 1, max = 5)
          String name) {
    StringWriter out = new StringWriter();
    TableWriter.write(CountTable.builder().add(name, Map.of(name, 3)).build(), out);
    assertThat(out.toString()).doesNotContainPattern("[\t\n]\"?[=+@-]");
    CountTable table = read(out.toString()).table();
    assertThat(table.sampleId(0)).isEqualTo(name);
    assertThat(table.counts(0)).containsExactly(entry(name, 3L));
  }
}
