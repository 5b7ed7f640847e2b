package org.taxamix.app.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import org.taxamix.core.Model;
import org.taxamix.core.data.InputException;

/** Reads and writes the text of {@code model.json}. */
public final class ModelJson {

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
}
