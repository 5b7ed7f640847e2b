package org.taxamix.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class StandbyCatchUpTest {
  private OptionalLong lag = OptionalLong.empty();
  private Instant now = Instant.EPOCH;
  private final StandbyCatchUp standbys = new StandbyCatchUp(() -> lag, 100, () -> now);

  private Optional<String> after(int minutes, long behind) {
    now = now.plus(Duration.ofMinutes(minutes));
    lag = OptionalLong.of(behind);
    return standbys.pending();
  }

  @Test
  void itWaitsWhileTheLagIsUnknownOrFallsAndNeverAgain() {
    assertThat(standbys.pending()).isPresent();
    assertThat(after(60, 5000)).isPresent();
    assertThat(after(60, 101)).isPresent();
    assertThat(after(1, 100)).isEmpty();
    assertThat(after(1, 5000)).isEmpty();
  }

  @Test
  void aLagThatNeverFallsDoesNotKeepAnInstanceOutOfService() {
    assertThat(after(0, 5000)).isPresent();
    assertThat(after(5, 5000)).isPresent();
    assertThat(after(1, 5001)).isEmpty();
  }
}
