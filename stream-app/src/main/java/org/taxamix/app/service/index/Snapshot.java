package org.taxamix.app.service.index;

import java.util.function.Consumer;

/** Entries as they were at one moment, which are read from disk at each pass. */
public interface Snapshot<T> {
  void forEach(Consumer<T> visitor);
}
