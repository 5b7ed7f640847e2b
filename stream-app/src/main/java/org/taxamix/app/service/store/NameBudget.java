package org.taxamix.app.service.store;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Collects distinct names within a number of bytes. Sequence variants can number millions. */
public final class NameBudget {
  private static final int ENTRY_BYTES = 200;

  private final Set<String> names = new HashSet<>();
  private long room;

  public NameBudget(long bytes) {
    room = bytes;
  }

  /** Adds names, and says whether there is room for more. */
  public boolean add(Collection<String> more) {
    for (String name : more) {
      room -= names.add(name) ? ENTRY_BYTES + 2L * name.length() : 0;
    }
    return room > 0;
  }

  public List<String> sorted() {
    return names.stream().sorted().toList();
  }
}
