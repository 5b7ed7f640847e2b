package org.taxamix.app.cli;

import java.util.function.Supplier;
import org.taxamix.core.data.InputException;

/** Names the flag in the errors of its value. */
final class Flags {
  static final String MODEL =
      "A model.json from fit or models export, a table of centroids, or body-sites.";

  private Flags() {}

  static <T> T parse(String flag, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (InputException failure) {
      throw new InputException(flag + ": " + failure.getMessage(), failure);
    }
  }
}
