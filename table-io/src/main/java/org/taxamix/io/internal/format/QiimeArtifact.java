package org.taxamix.io.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.internal.grid.Archive;
import org.taxamix.io.sample.Names;

/**
 * A QIIME 2 artifact: a zip archive with one folder, which holds {@code metadata.yaml} and {@code
 * data}. Only its semantic type tells counts from tables that look like counts.
 */
record QiimeArtifact(Archive archive, String folder, String type) {
  private static final String METADATA = "metadata.yaml";
  static final String TAXONOMY = "FeatureData[Taxonomy]";

  /** The artifact in an archive, or null if it is another kind of zip file. */
  static @Nullable QiimeArtifact in(Archive archive) throws IOException {
    for (String member : archive.members()) {
      // The provenance holds the metadata of earlier artifacts, deeper down.
      String folder = member.substring(0, member.indexOf('/') + 1);
      if (member.equals(folder + METADATA)) {
        String type =
            new String(archive.member(member), UTF_8)
                .lines()
                .filter(line -> line.startsWith("type:"))
                .map(line -> line.substring("type:".length()).replaceAll("['\"]", "").strip())
                .findFirst()
                .orElse("");
        return new QiimeArtifact(archive, folder, type);
      }
    }
    return null;
  }

  byte[] taxonomy() throws IOException {
    if (!type.startsWith(TAXONOMY)) {
      throw wrongType(TAXONOMY);
    }
    return data("taxonomy.tsv");
  }

  InputException wrongType(String wanted) {
    return new InputException(
        "This QIIME 2 artifact is of type %s. Give a %s.".formatted(Names.quote(type), wanted));
  }

  byte[] data(String name) throws IOException {
    String member = folder + "data/" + name;
    if (!archive.members().contains(member)) {
      throw new InputException("The artifact has no data/%s. Export it again.".formatted(name));
    }
    return archive.member(member);
  }
}
