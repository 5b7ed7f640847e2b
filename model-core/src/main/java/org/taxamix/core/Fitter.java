package org.taxamix.core;

import java.util.function.Consumer;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.internal.fitting.Pipeline;
import org.taxamix.core.model.FitOptions;

/**
 * Fits mixtures of logistic normal multinomial models (Fang and Subedi, arXiv:2011.06682) and
 * chooses among them. Thread-safe.
 *
 * <pre>{@code
 * Model model = new Fitter(FitOptions.builder().clusters(1, 5).build()).fit(table);
 * }</pre>
 *
 * <p>Run with {@code --add-modules jdk.incubator.vector} for the fast kernel.
 */
public final class Fitter {
  /** A fit refuses fewer samples than this. */
  public static final int MIN_SAMPLES = Pipeline.MIN_SAMPLES;

  private final FitOptions options;

  public Fitter(FitOptions options) {
    this.options = options;
  }

  /**
   * Fits a model. The result does not depend on the order of rows or columns, or on the threads.
   *
   * @throws InputException if the table is too small or no candidate is sound
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public Model fit(CountTable table) {
    return fit(table, message -> {});
  }

  /** The same, telling {@code progress} of each stage, from any thread. */
  public Model fit(CountTable table, Consumer<String> progress) {
    return fitWithDetails(table, progress).model();
  }

  /** The same, with what was learnt on the way. */
  public FitResult fitWithDetails(CountTable table, Consumer<String> progress) {
    return new FitResult(Pipeline.fit(table, options, null, progress), table.size());
  }

  /**
   * Fits a model whose taxa, grouping and clusters stay those of {@code previous} unless clearly
   * beaten. {@link Succession} then passes the ids on.
   */
  public Model refit(CountTable table, Model previous) {
    return new Model(Pipeline.fit(table, options, previous.content, message -> {}).model());
  }
}
