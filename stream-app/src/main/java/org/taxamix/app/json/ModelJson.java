package org.taxamix.app.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;

/** Reads and writes the text of {@code model.json}. */
public final class ModelJson {
  private static final long MAX_FILE_BYTES = 1L << 30;

  private ModelJson() {}

  public static String text(Model model) {
    return Json.text(model.toDocument());
  }

  public static Model parse(byte[] content, String what) {
    Map<String, ?> tree = Json.parseObject(content, what);
    try {
      return Model.fromDocument(tree);
    } catch (InputException failure) {
      throw new InputException(what + ": " + failure.getMessage(), failure);
    }
  }

  public static Model parse(String text) {
    return parse(text.getBytes(UTF_8), "The model");
  }

  public static Model read(Path file) {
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
