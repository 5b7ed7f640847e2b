package org.taxamix.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Small invented files in each format. */
final class Examples {
  static final String CSV = "sample_id,Blautia,Café\n007,1234,0\n1E5,12,5\n";
  static final String KRAKEN =
      """
      10.0\t10\t10\tU\t0\tunclassified
      90.0\t90\t5\tR\t1\troot
      85.0\t85\t5\tD\t2\t  Bacteria
      50.0\t50\t10\tG\t10\t    Blautia
      40.0\t40\t0\tG1\t11\t      Blautia group
      40.0\t40\t40\tS\t12\t        Blautia obeum
      30.0\t30\t30\tG\t20\t    Dorea
      """;
  static final String MOTHUR =
      """
      label\tGroup\tnumOtus\tOtu1\tOtu2\tOtu3\t
      unique\tA\t3\t5\t0\t1\t
      unique\tB\t3\t2\t7\t0\t
      0.03\tA\t2\t6\t0\t
      0.03\tB\t2\t2\t7\t
      """;
  static final String BRACKEN =
      """
      name\ttaxonomy_id\ttaxonomy_lvl\tkraken_assigned_reads\tadded_reads\tnew_est_reads\tfraction_total_reads
      Blautia\t10\tG\t40\t20\t60\t0.6
      Dorea\t20\tG\t30\t10\t40\t0.4
      """;
  static final String METAPHLAN =
      """
      #mpa_vJan21
      #SampleID\tMetaphlan_Analysis
      #clade_name\tclade_taxid\trelative_abundance\tcoverage\testimated_number_of_reads_from_the_clade
      UNCLASSIFIED\t-1\t10.0\t-\t100
      k__Bacteria\t2\t90.0\t1.5\t900
      k__Bacteria|g__Blautia\t2|10\t60.0\t1.0\t600
      k__Bacteria|g__Blautia|s__Blautia_obeum\t2|10|12\t60.0\t1.0\t600
      k__Bacteria|g__Dorea\t2|20\t25.0\t0.5\t250
      """;
  static final String TAXPASTA =
      """
      taxonomy_id\tname\trank\tlineage\tA\tB
      0\t\t\t\t9\t9
      2\tBacteria\tsuperkingdom\tBacteria\t1\t0
      10\tBlautia\tgenus\tBacteria;Terrabacteria group;Blautia\t2\t0
      12\tBlautia obeum\tspecies\tBacteria;Terrabacteria group;Blautia;Blautia obeum\t30\t4
      """;
  static final String EMU =
      """
      tax_id\tabundance\tspecies\tgenus\tfamily\testimated counts
      1\t0.4\tBlautia obeum\tBlautia\tLachnospiraceae\t10.4
      2\t0.4\tBlautia luti\tBlautia\tLachnospiraceae\t10.4
      3\t0.2\t[Clostridium] leptum\t\tOscillospiraceae\t5.5
      unmapped\t0.0\t\t\t\t3.0
      """;
  static final String EPI2ME =
      """
      tax\tbarcode01\ttotal
      Bacteria;Bacillati;Bacillota;Clostridia;Lachnospirales;Lachnospiraceae;Blautia\t8.0\t8.0
      Unclassified;Unknown;Unknown;Unknown;Unknown;Unknown;Unknown\t2.0\t2.0
      """;
  static final String BARPLOT =
      "index,k__Bacteria;g__Blautia,Unassigned;__,site,visits\nA,3.0,1.0,gut,2\nB,0.0,4.0,skin,7\n";
  static final String LONG = "taxon,sample,count\nBlautia,A,3\nDorea,A,1\nDorea,B,4\n";
  static final String JSON_LINES =
      """
      {"sampleId": "A", "counts": {"Blautia": 3, "Dorea": 1}, "subjectId": "P7"}
      {"sampleId": "B", "counts": {"Dorea": 4.0}, "collectedAt": "2026-03-01"}
      """;
  static final String BIOM_JSON =
      """
       {"data": [[0, 0, 3], [1, 0, 1.0], [1, 1, 4]], "matrix_type": "sparse", "shape": [2, 2],
        "rows": [{"id": "o1", "metadata": {"taxonomy": ["k__Bacteria", "g__Blautia", "s__"]}},
                 {"id": "o2", "metadata": {"taxonomy": ["k__Bacteria", "g__Blautia", "s__luti"]}}],
        "columns": [{"id": "A", "metadata": null}, {"id": "B", "metadata": null}]}
      """;

  private Examples() {}

  static Reading read(String text, ReadOptions.Builder options) {
    return Tables.read("S1.txt", text.getBytes(UTF_8), options.build());
  }

  static Reading read(String text) {
    return read(text, ReadOptions.builder());
  }

  static Reading read(byte[] content) {
    return Tables.read("S1.bin", content, ReadOptions.DEFAULTS);
  }

  /** The table on one line, with commas between cells and slashes between rows. */
  static String cells(Reading reading) {
    StringWriter out = new StringWriter();
    TableWriter.write(reading.table(), out);
    return out.toString().strip().replace('\t', ',').replace("\n", " / ");
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).descendingMap().entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTime(0);
        out.putNextEntry(entry);
        out.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] artifact(String type, String name, byte[] data) throws IOException {
    return zip(
        Map.of(
            "id/provenance/metadata.yaml",
            "type: SampleData[Sequences]\n".getBytes(UTF_8),
            "id/metadata.yaml",
            ("uuid: id\ntype: " + type + "\n").getBytes(UTF_8),
            "id/data/" + name,
            data));
  }

  /** The table of {@link #BIOM_JSON}, in BIOM 2.1. */
  static byte[] biomHdf5() throws IOException {
    Path file = Files.createTempFile("example", ".biom");
    try {
      try (WritableHdfFile out = HdfFile.write(file)) {
        WritableGroup observation = out.putGroup("observation");
        observation.putDataset("ids", new String[] {"o1", "o2"});
        observation
            .putGroup("metadata")
            .putDataset(
                "taxonomy",
                new String[][] {
                  {"k__Bacteria", "g__Blautia", "s__"}, {"k__Bacteria", "g__Blautia", "s__luti"}
                });
        WritableGroup sample = out.putGroup("sample");
        sample.putDataset("ids", new String[] {"A", "B"});
        WritableGroup matrix = sample.putGroup("matrix");
        matrix.putDataset("data", new double[] {3, 1, 4});
        matrix.putDataset("indices", new int[] {0, 1, 1});
        matrix.putDataset("indptr", new long[] {0, 2, 3});
      }
      return Files.readAllBytes(file);
    } finally {
      Files.delete(file);
    }
  }

  /** A workbook with a cover sheet, and a small table that {@code edit} may change. */
  static byte[] workbook(Consumer<Worksheet> edit) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
      workbook.newWorksheet("About").value(0, 0, "Counts of a study");
      Worksheet sheet = workbook.newWorksheet("Counts");
      sheet.value(0, 0, "sample_id");
      sheet.value(0, 1, "Blautia");
      sheet.value(0, 2, "Dorea");
      sheet.value(1, 0, "1E5");
      sheet.value(1, 1, 1234);
      sheet.value(2, 0, 7);
      sheet.style(2, 0).format("000").set();
      sheet.value(2, 1, 12.0);
      sheet.value(2, 2, 5);
      edit.accept(sheet);
    }
    return bytes.toByteArray();
  }
}
