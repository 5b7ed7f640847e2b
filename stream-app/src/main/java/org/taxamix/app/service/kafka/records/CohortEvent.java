package org.taxamix.app.service.kafka.records;

import org.jspecify.annotations.Nullable;
import org.taxamix.avro.Sample;

/** A message to a cohort's task, keyed by the cohort. {@link CohortEventCodec} has their bytes. */
public sealed interface CohortEvent
    permits CohortEvent.Arrived,
        CohortEvent.Corrected,
        CohortEvent.SetAside,
        CohortEvent.Updated,
        CohortEvent.Removed,
        CohortEvent.Expired,
        CohortEvent.Returned,
        CohortEvent.Assigned,
        CohortEvent.Visited,
        CohortEvent.Deleted,
        CohortEvent.Command,
        CohortEvent.Swept,
        CohortEvent.RunFailed,
        ClusterNaming,
        Deletion,
        Rewrite {
  /** Calls the handler's method for this kind. */
  void passTo(Handler handler);

  /** A method for each kind, so that the compiler finds one that is not handled. */
  interface Handler {
    void arrived(Arrived event);

    void corrected(Corrected event);

    void setAside(SetAside event);

    void updated(Updated event);

    void removed(Removed event);

    void expired(Expired event);

    void returned(Returned event);

    void assigned(Assigned event);

    void visited(Visited event);

    void deleted(Deleted event);

    void command(Command event);

    void naming(ClusterNaming event);

    void deletion(Deletion event);

    void swept(Swept event);

    void runFailed(RunFailed event);

    void rewrite(Rewrite event);
  }

  /**
   * A sample for the window, with enough beside it that the window need not decode it.
   *
   * @param order when it was submitted, in microseconds
   * @param encoded in single-object encoding
   */
  record WindowSample(String sampleId, long order, long reads, byte[] encoded) {
    public static WindowSample of(Sample sample, KeptSample kept) {
      return new WindowSample(
          sample.getSampleId(), kept.order(), Samples.reads(sample), kept.encoded());
    }
  }

  /** A new sample was accepted. */
  record Arrived(WindowSample sample) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.arrived(this);
    }
  }

  /** A known id has other counts, from the upload {@code replacedBy} if that is known. */
  record Corrected(WindowSample sample, @Nullable String replacedBy) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.corrected(this);
    }
  }

  /** A sample was accepted that is not for the window. It too may have replaced counts. */
  record SetAside(String sampleId, @Nullable String replacedBy) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.setAside(this);
    }
  }

  /** A sample of the window has other facts. */
  record Updated(WindowSample sample) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.updated(this);
    }
  }

  /** A sample is no longer for the window. */
  record Removed(String sampleId) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.removed(this);
    }
  }

  /** A sample has passed the retention age. */
  record Expired(String sampleId) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.expired(this);
    }
  }

  /** A sample that was set aside is for the window after all. */
  record Returned(WindowSample sample) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.returned(this);
    }
  }

  /** A first assignment that must take its place in a subject's path. */
  record Assigned(HeldAssignment assignment) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.assigned(this);
    }
  }

  /** The current assignment of a sample that has a subject, as the first release wrote it. */
  record Visited(byte[] assignment) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.visited(this);
    }
  }

  /** A sample's scoring task has deleted it. */
  record Deleted(String sampleId) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.deleted(this);
    }
  }

  /** A checked command, in single-object encoding. */
  record Command(byte[] encoded) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.command(this);
    }
  }

  /**
   * A scoring task has applied a deletion's rule to all that it keeps.
   *
   * @param replaced the sets of replaced counts that went
   * @param spared the samples that match, and stay because they were produced later
   */
  record Swept(String deletionId, int partition, long samples, long replaced, long spared)
      implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.swept(this);
    }
  }

  /** A run's report says that it failed, and the lab is to be told. The summary names no sample. */
  record RunFailed(String runId, long digest, String summary) implements CohortEvent {
    @Override
    public void passTo(Handler handler) {
      handler.runFailed(this);
    }
  }
}
