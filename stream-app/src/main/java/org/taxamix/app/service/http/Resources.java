package org.taxamix.app.service.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Files that ship in the jar. */
final class Resources {
  private Resources() {}

  static byte[] read(String path) {
    try (InputStream content = Resources.class.getResourceAsStream(path)) {
      return requireNonNull(content, path).readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
