package org.taxamix.app.service.cohort;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.taxamix.app.service.task.InstanceContext;

/**
 * A refit under way. Only the stream thread may read the window, so it hands the samples over a
 * part at a time, each once the last is in the table. The fit follows the last part.
 */
final class RunningRefit {
  private final RefitPool.Ticket ticket;
  private final InstanceContext instance;
  private final SampleWindow.Walk walk;
  private final WindowTable table;
  private final Supplier<Refit.Request> request;
  private Future<Optional<Refit>> step = CompletableFuture.completedFuture(Optional.empty());

  /** {@code request} is asked for when the walk has ended. */
  RunningRefit(
      RefitPool.Ticket ticket,
      InstanceContext instance,
      SampleWindow.Walk walk,
      Supplier<Refit.Request> request) {
    this.ticket = ticket;
    this.instance = instance;
    this.walk = walk;
    this.request = request;
    table = new WindowTable(instance.encodings(), instance.heap().refit());
  }

  /** Moves it along without waiting, and returns the refit once it is there. */
  Optional<Refit> advance(long now) throws InterruptedException, ExecutionException {
    while (step.isDone()) {
      Optional<Refit> done = step.get();
      if (done.isPresent()) {
        return done;
      }
      List<WindowEntry> part =
          new ArrayList<>(table.isFull() ? List.of() : walk.next(instance.heap().copy(), now));
      Refit.Request whole = table.isFull() || !walk.hasNext() ? request.get() : null;
      step =
          ticket.run(
              fitting -> {
                table.addAll(part);
                part.clear();
                return Optional.ofNullable(whole)
                    .map(all -> all.run(table, fitting, instance.encodings()));
              });
    }
    return Optional.empty();
  }

  void cancel() {
    step.cancel(true);
  }
}
