package org.taxamix.io.internal.format;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.Feature;
import org.taxamix.io.internal.table.Lineage;
import org.taxamix.io.internal.table.ParsedTable;
import org.taxamix.io.internal.table.Rank;

/** Reads BIOM 2.x from the compressed sparse columns under {@code sample/matrix}. */
final class BiomHdf5Reader {
  private static final int MAX_LINEAGE_CELLS = 20 * ParsedTable.MAX_FEATURES;

  private final HdfFile file;
  private final long maxBytes;

  private BiomHdf5Reader(HdfFile file, long maxBytes) {
    this.file = file;
    this.maxBytes = maxBytes;
  }

  static ParsedTable read(byte[] content, long maxBytes, ParsedTable parsed) {
    try (HdfFile file = HdfFile.fromBytes(content)) {
      new BiomHdf5Reader(file, maxBytes).fill(parsed);
      return parsed;
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      // The library reports damage with any runtime exception, and follows cyclic trees.
      throw new InputException(
          "The HDF5 file is damaged or incomplete. Copy or export it again.", e);
    }
  }

  private void fill(ParsedTable parsed) {
    String[] features = strings(required("observation/ids"), ParsedTable.MAX_FEATURES, "features");
    List<Lineage> lineages = lineages(features.length);
    for (int feature = 0; feature < features.length; feature++) {
      String id = features[feature];
      parsed.addFeature(
          id.equals("NCBI:txid0")
              ? Feature.UNCLASSIFIED
              : Feature.of(id, lineages.isEmpty() ? null : lineages.get(feature)));
    }
    for (String id : strings(required("sample/ids"), ParsedTable.MAX_SAMPLES, "samples")) {
      parsed.addSample(id);
    }
    Dataset data = required("sample/matrix/data");
    IntToDoubleFunction values = numbers(data);
    IntToDoubleFunction indices = numbers(required("sample/matrix/indices"));
    IntToDoubleFunction ends = numbers(required("sample/matrix/indptr"));
    int cell = 0;
    for (int sample = 0; sample < parsed.samples().size(); sample++) {
      if (ends.applyAsDouble(sample) != cell) {
        throw BiomJsonReader.invalid("its samples overlap");
      }
      for (double end = ends.applyAsDouble(sample + 1); cell < end; cell++) {
        double feature = indices.applyAsDouble(cell);
        if (!(feature >= 0 && feature < features.length)) {
          throw BiomJsonReader.invalid("a count belongs to no feature");
        }
        parsed
            .samples()
            .get(sample)
            .add((int) feature, BiomJsonReader.count(values.applyAsDouble(cell)));
      }
    }
    if (cell != data.getSize() || parsed.repeatedCell() != null) {
      throw BiomJsonReader.invalid("its matrix does not fit its ids");
    }
  }

  private List<Lineage> lineages(int features) {
    Dataset taxonomy = dataset("observation/metadata/taxonomy");
    if (taxonomy == null) {
      taxonomy = dataset("observation/metadata/Taxon");
    }
    if (taxonomy == null || features == 0 || taxonomy.getJavaType() != String.class) {
      return List.of();
    }
    List<String> fields = Arrays.asList(strings(taxonomy, MAX_LINEAGE_CELLS, "lineage fields"));
    if (taxonomy.getDimensions()[0] != features) {
      throw BiomJsonReader.invalid("its taxonomy does not fit its ids");
    }
    // taxpasta names the rank of each column.
    Dataset named = dataset("observation/group-metadata/ranks");
    String[] ranks =
        named == null
            ? new String[0]
            : String.join(";", strings(named, 1000, "ranks")).split(";", -1);
    int width = fields.size() / features;
    List<Lineage> lineages = new ArrayList<>();
    for (int feature = 0; feature < features; feature++) {
      List<String> names = fields.subList(feature * width, (feature + 1) * width);
      List<Lineage.Level> levels = new ArrayList<>();
      for (int at = 0; ranks.length == width && at < width; at++) {
        levels.add(new Lineage.Level(names.get(at), Rank.named(ranks[at])));
      }
      lineages.add(
          levels.isEmpty() ? Lineage.parse(String.join(";", names)) : new Lineage(levels, false));
    }
    return lineages;
  }

  private Dataset required(String path) {
    Dataset dataset = dataset(path);
    if (dataset == null) {
      throw new InputException(
          "This HDF5 file is not a BIOM table: it has no %s. Export it as BIOM or TSV."
              .formatted(path));
    }
    return dataset;
  }

  /** Follows no links, which could lead to other files of this machine. */
  private @Nullable Dataset dataset(String path) {
    Node node = file;
    for (String name : path.split("/", -1)) {
      node = node instanceof Group group ? group.getChildren().get(name) : null;
    }
    if (!(node instanceof Dataset dataset)) {
      return null;
    }
    if (dataset.getSizeInBytes() > maxBytes) {
      throw new InputException(
          "%s is larger than %d bytes, the limit after decompression. Split the table."
              .formatted(path, maxBytes));
    }
    return dataset;
  }

  private static String[] strings(Dataset dataset, int limit, String things) {
    ParsedTable.requireWithin(dataset.getSize(), limit, things);
    if (dataset.getSize() == 0) {
      return new String[0];
    }
    Object flat = dataset.getDataFlat();
    String[] strings = new String[Array.getLength(flat)];
    Arrays.setAll(strings, at -> Array.get(flat, at).toString().strip());
    return strings;
  }

  private static IntToDoubleFunction numbers(Dataset dataset) {
    Object flat = dataset.getSize() == 0 ? new int[0] : dataset.getDataFlat();
    if (flat instanceof double[] doubles) {
      return at -> doubles[at];
    }
    if (flat instanceof int[] ints) {
      return at -> ints[at];
    }
    return at -> ((Number) Array.get(flat, at)).doubleValue();
  }
}
