package org.taxamix.app.service.pacing;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.taxamix.app.service.kafka.ClientConfigs;
import org.taxamix.app.settings.Settings;

/**
 * Asks for frequent commits, and for fewer where they are slow: behind a backlog, as many as take a
 * small share of the thread's time. A fixed short interval leaves little time to work and adds to
 * the brokers' load when they have too much, and a long one delays every answer.
 */
public final class CommitPacing implements Punctuator {
  private static final long SHORTEST_MILLIS = 40;

  /** Background work makes a transaction large, and live samples wait for all of it. */
  private static final long SHORTEST_BESIDE_WORK_MILLIS = 15;

  /** Brokers that take longer over a commit are busy or far away. */
  private static final long PROMPT_MILLIS = 50;

  /** A cohort takes a second without samples for the end of an upload, so stay well under it. */
  private static final long UNNOTICED_MILLIS = 600;

  private static final long NOT_ASKED = -1;

  /** One transaction covers all the tasks of a thread. */
  private static final ThreadLocal<AtomicLong> DUE = ThreadLocal.withInitial(AtomicLong::new);

  private final Runnable askForCommit;
  private final AtomicLong due;
  private final SpareTime spare;
  private long askedAt = NOT_ASKED;
  private boolean wasBehind;

  CommitPacing(Runnable askForCommit, AtomicLong due, SpareTime spare) {
    this.spare = spare;
    this.askForCommit = askForCommit;
    this.due = due;
  }

  /** Does nothing if the user has set an interval. */
  public static void schedule(ProcessingContext context, Settings settings) {
    if (!settings.kafka().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG)) {
      context.schedule(
          Duration.ofMillis(10),
          PunctuationType.WALL_CLOCK_TIME,
          new CommitPacing(context::commit, DUE.get(), SpareTime.ofThisThread()));
    }
  }

  /** Commits get a twentieth of the time, or up to a fifth where they are slow. */
  private static long behindPause(long took) {
    return Math.max(4 * took, Math.min(19 * took, UNNOTICED_MILLIS));
  }

  @Override
  public void punctuate(long now) {
    if (askedAt != NOT_ASKED) {
      // The thread has committed since it last came here.
      long shortest = spare.isInUse(now) ? SHORTEST_BESIDE_WORK_MILLIS : SHORTEST_MILLIS;
      long took = now - askedAt;
      long pause = Math.max(shortest, wasBehind ? behindPause(took) : 2 * (took - PROMPT_MILLIS));
      due.set(now + Math.min(pause, ClientConfigs.LONGEST_COMMIT_INTERVAL_MILLIS));
      askedAt = NOT_ASKED;
    } else if (now >= due.get()) {
      askForCommit.run();
      askedAt = now;
      wasBehind = spare.isBehind(now);
      due.set(now + ClientConfigs.LONGEST_COMMIT_INTERVAL_MILLIS);
    }
  }
}
