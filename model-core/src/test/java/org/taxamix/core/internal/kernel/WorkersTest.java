package org.taxamix.core.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.taxamix.core.Examples;
import org.taxamix.core.Fitter;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;

class WorkersTest {
  @Test
  void keepsTheOrderOfNestedLoops() {
    try (Workers workers = new Workers(3)) {
      assertThat(workers.map(List.of(1, 2, 3), a -> workers.map(List.of(10, 100), b -> a * b)))
          .containsExactly(List.of(10, 100), List.of(20, 200), List.of(30, 300));
    }
  }

  @Test
  void passesOnATasksOwnException() {
    try (Workers workers = new Workers(2)) {
      assertThatThrownBy(
              () ->
                  workers.forEach(
                      4,
                      i -> {
                        throw new InputException("bad");
                      }))
          .isInstanceOf(InputException.class)
          .hasMessage("bad");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInterruptCancelsAFit(int threads) {
    Fitter fitter = new Fitter(Examples.options().threads(threads).build());
    CountTable table = Examples.studyOne(200, 1).table();
    Thread caller = Thread.currentThread();
    assertThatThrownBy(() -> fitter.fit(table, stage -> caller.interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
