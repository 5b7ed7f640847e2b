package org.taxamix.app.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.taxamix.core.data.InputException;
import org.taxamix.core.internal.content.ModelContent;
import org.taxamix.core.internal.document.ModelReader;
import org.taxamix.core.internal.document.ModelWriter;

/** Reads and writes the text of {@code model.json}. */
public final class ModelJson {
  private static final long MAX_FILE_BYTES = 1L << 30;

  private ModelJson() {}

  public static String text(ModelContent model) {
    return Json.text(ModelWriter.write(model));
  }

  public static ModelContent parse(byte[] content, String what) {
    Object tree = Json.parse(content, what);
    try {
      return ModelReader.read(tree);
    } catch (InputException failure) {
      throw new InputException(what + ": " + failure.getMessage(), failure);
    }
  }

  public static ModelContent parse(String text) {
    return parse(text.getBytes(UTF_8), "The model");
  }

  public static ModelContent read(Path file) {
    try {
      if (Files.size(file) > MAX_FILE_BYTES) {
        throw new InputException(
            file + " is over 1 GiB, too large to be a model. Give the model.json that fit wrote.");
      }
      return parse(Files.readAllBytes(file), file.toString());
    } catch (IOException failure) {
      throw new InputException(
          "Cannot read the model " + file + ". Give the path of the model.json that fit wrote.",
          failure);
    }
  }
}
