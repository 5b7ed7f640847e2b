package org.taxamix.app.service.http;

import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the bodies that are read at a time, since a table takes several times its size in memory.
 */
final class UploadSlots {
  private final Semaphore free;

  UploadSlots(int slots) {
    free = new Semaphore(slots, true);
  }

  <T> T within(Callable<T> work) throws Exception {
    if (!free.tryAcquire(1, TimeUnit.SECONDS)) {
      throw new Problem(429, "Too many uploads are under way. Try again shortly.");
    }
    try {
      return work.call();
    } finally {
      free.release();
    }
  }
}
