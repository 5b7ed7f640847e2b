package org.taxamix.app.watch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** What shows, without reading it, that a file has changed. */
record Stamp(long size, String modified) {
  static final Stamp UNREADABLE = new Stamp(-1, "");

  static Stamp of(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new Stamp(attributes.size(), attributes.lastModifiedTime().toString());
    } catch (IOException e) {
      return UNREADABLE;
    }
  }
}
