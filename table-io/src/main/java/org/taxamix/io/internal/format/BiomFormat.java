package org.taxamix.io.internal.format;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.taxamix.io.internal.grid.Source;
import org.taxamix.io.internal.table.ParsedTable;

/** BIOM 1.0, which is JSON, and BIOM 2, which is HDF5. Classic BIOM is a wide table. */
final class BiomFormat implements TableFormat {
  private static final Set<String> BIOM_FIELDS =
      Set.of("format_url", "matrix_type", "matrix_element_type", "shape", "rows");

  @Override
  public List<String> names() {
    return List.of("biom", "biom-json", "biom-hdf5");
  }

  @Override
  public boolean recognises(TableInput input) throws IOException {
    return input.source().kind() == Source.Kind.HDF5 || (input.isJson() && isBiom(input.source()));
  }

  @Override
  public ParsedTable read(TableInput input) throws IOException {
    Source source = input.source();
    return input.isJson()
        ? new BiomJsonReader().read(source)
        : BiomHdf5Reader.read(
            source.bytes(),
            source.maxBytes(),
            new ParsedTable("BIOM 2 (HDF5), samples in columns"));
  }

  private static boolean isBiom(Source source) throws IOException {
    boolean[] biom = {false};
    JsonFormat.parse(
        source,
        json -> {
          if (json.nextToken() == JsonToken.START_OBJECT) {
            for (String field = json.nextFieldName();
                field != null && !field.equals("counts");
                field = json.nextFieldName()) {
              if (BIOM_FIELDS.contains(field)) {
                biom[0] = true;
                return;
              }
              json.nextToken();
              json.skipChildren();
            }
          }
        });
    return biom[0];
  }
}
