package org.taxamix.app.service.kafka;

import java.util.List;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces a stream thread that has failed. Bad records are rejected by the processors, so what
 * gets here is a fault of the surroundings. Skipping the record would lose a sample; a new thread
 * reads it again.
 */
public record ThreadReplacement(GroupMembers members, String memberPrefix, Runnable onFailure)
    implements StreamsUncaughtExceptionHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadReplacement.class);

  /** Runs on the thread that failed. */
  @Override
  public StreamThreadExceptionResponse handle(Throwable failure) {
    onFailure.run();
    LOG.error("A stream thread failed and is replaced", failure);
    String thread = Thread.currentThread().getName();
    try {
      // A fault that lasts must not make threads as fast as they can fail.
      Thread.sleep(1000);
      // The new thread has another number, so it does not take this one's place in the group.
      members.remove(List.of(memberPrefix + thread.substring(thread.lastIndexOf('-') + 1)));
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    return failure instanceof Error
        ? StreamThreadExceptionResponse.SHUTDOWN_CLIENT
        : StreamThreadExceptionResponse.REPLACE_THREAD;
  }
}
