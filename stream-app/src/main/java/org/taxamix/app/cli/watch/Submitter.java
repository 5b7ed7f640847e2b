package org.taxamix.app.cli.watch;

import java.io.IOException;
import java.nio.file.Path;
import org.taxamix.io.Reading;

/** Where a {@link FolderWatcher} sends what it has read. */
@FunctionalInterface
public interface Submitter {
  /**
   * Returns once the samples are safely stored. After a crash the same samples may come again.
   *
   * @throws IOException if the service cannot be reached; the file is tried again later
   * @throws org.taxamix.core.data.InputException if the service refuses the samples; the file is
   *     tried again when it changes
   */
  void submit(Path file, Reading reading) throws IOException;
}
