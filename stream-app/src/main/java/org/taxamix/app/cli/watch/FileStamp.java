package org.taxamix.app.cli.watch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** What shows, without reading it, that a file has changed. */
record FileStamp(long size, String modified) {
  static final FileStamp UNREADABLE = new FileStamp(-1, "");

  static FileStamp of(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new FileStamp(attributes.size(), attributes.lastModifiedTime().toString());
    } catch (IOException e) {
      return UNREADABLE;
    }
  }
}
