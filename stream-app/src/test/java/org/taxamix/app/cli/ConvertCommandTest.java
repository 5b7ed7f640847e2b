package org.taxamix.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String... args) {
    return Main.run(new PrintWriter(out), new PrintWriter(err), args);
  }

  @Test
  void printsTheTableFromAPipeAndItsNotesApart() {
    InputStream keyboard = System.in;
    System.setIn(new ByteArrayInputStream("id,x,y\nA,1,2\n".getBytes(UTF_8)));
    try {
      assertThat(run("convert", "-", "--samples", "columns")).isZero();
    } finally {
      System.setIn(keyboard);
    }
    assertThat(out).hasToString("sample_id\tA\nx\t1\ny\t2\n");
    assertThat(err.toString()).contains("samples in columns", "2 samples, 1 taxon");
  }

  @Test
  void aMissingFileIsBadInput(@TempDir Path folder) {
    assertThat(run("convert", folder.resolve("gone.tsv").toString())).isEqualTo(2);
    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).contains("gone.tsv", "no such file");
  }
}
