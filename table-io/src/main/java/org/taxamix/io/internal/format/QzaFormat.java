package org.taxamix.io.internal.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.table.ParsedTable;

/** A QIIME 2 artifact that holds a feature table. */
final class QzaFormat implements TableFormat {
  @Override
  public List<String> names() {
    return List.of("qza");
  }

  @Override
  public boolean recognises(TableInput input) {
    return input.artifact() != null;
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    QiimeArtifact artifact = requireNonNull(input.artifact());
    String type = artifact.type();
    if (type.startsWith(QiimeArtifact.TAXONOMY)) {
      throw TaxonomyFile.isNotATable();
    }
    if (type.startsWith("FeatureTable[Composition")) {
      throw new InputException(
          "This FeatureTable[Composition] has a pseudocount added to every cell. Give the FeatureTable[Frequency] that it was made from.");
    }
    String description = "QIIME 2 artifact " + type + ", samples in columns";
    boolean relative = type.startsWith("FeatureTable[RelativeFrequency");
    if (!relative && !type.startsWith("FeatureTable[Frequency")) {
      throw artifact.wrongType("FeatureTable[Frequency]");
    }
    return BiomHdf5Reader.read(
        artifact.data("feature-table.biom"),
        input.source().maxBytes(),
        relative
            ? new ParsedTable(description, ParsedTable.Trait.PROPORTIONS)
            : new ParsedTable(description));
  }
}
