package org.taxamix.app.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.taxamix.app.settings.Setting;
import org.taxamix.app.settings.Settings;

/** The disk of the data directory, which need not exist yet. */
record Disk(Settings settings) {
  /** With less than this, even a start would fail, and in ways that do not name the cause. */
  private static final long START_MEGABYTES = 8;

  Path folder() {
    Path folder = Path.of(settings.text(Setting.DATA_DIR)).toAbsolutePath().normalize();
    while (!Files.exists(folder) && folder.getParent() != null) {
      folder = folder.getParent();
    }
    return folder;
  }

  long freeMegabytes() {
    return folder().toFile().getUsableSpace() >> 20;
  }

  /** Why uploads are refused now, if they are. */
  Optional<String> shortage() {
    long free = freeMegabytes();
    int least = settings.number(Setting.LIMIT_FREE_DISK);
    return free >= least
        ? Optional.empty()
        : Optional.of(
            "The disk of %s has %d MB free, and limits.free-disk-megabytes is %d. Uploads are refused until you make room."
                .formatted(folder(), free, least));
  }

  void requireRoomToStart() {
    if (freeMegabytes() < START_MEGABYTES && Files.isDirectory(folder())) {
      throw new IllegalStateException(
          "The disk of %s is full: it has %d MB free. Make room there, or give another folder with --data-dir."
              .formatted(folder(), freeMegabytes()));
    }
  }
}
