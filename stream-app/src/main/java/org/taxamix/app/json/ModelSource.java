package org.taxamix.app.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;
import org.taxamix.io.CentroidTable;

/** What users give as a model: a {@code model.json}, a table of centroids, or one that ships. */
public final class ModelSource {
  public static final String BODY_SITES = "body-sites";

  private static final long MAX_FILE_BYTES = 1L << 30;

  /** JSON in any encoding, or nothing at all. */
  private static final Pattern JSON_START =
      Pattern.compile("[\\s\\x00\\xbb\\xbf\\xef\\xfe\\xff]*+(?:[{\\[]|$)");

  private ModelSource() {}

  /** A file comes before a model that ships under the same name. */
  public static Model read(Path file) {
    if (file.toString().equals(BODY_SITES) && !Files.isRegularFile(file)) {
      return shipped(BODY_SITES);
    }
    try {
      if (Files.size(file) > MAX_FILE_BYTES) {
        throw new InputException(
            file + " is over 1 GiB, too large to be a model. Give the model.json that fit wrote.");
      }
      return parse(Files.readAllBytes(file), file.toString());
    } catch (IOException failure) {
      throw new InputException(
          "Cannot read the model %s. Give the path of the model.json that fit wrote or of a table of centroids, or %s."
              .formatted(file, BODY_SITES),
          failure);
    }
  }

  public static Model parse(byte[] content, String what) {
    String start = new String(content, 0, Math.min(content.length, 1024), ISO_8859_1);
    return what.endsWith(".json") || JSON_START.matcher(start).lookingAt()
        ? ModelJson.parse(content, what)
        : CentroidTable.read(what, content);
  }

  public static Model shipped(String name) {
    if (!name.equals(BODY_SITES)) {
      throw new InputException("The one model that ships is " + BODY_SITES + ".");
    }
    try (InputStream in = ModelSource.class.getResourceAsStream("/models/" + name + ".json")) {
      return ModelJson.parse(requireNonNull(in).readAllBytes(), name);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
