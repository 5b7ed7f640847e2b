package org.taxamix.core.internal.kernel;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Arithmetic on rows of {@link #WIDTH} doubles, one sample to a lane.
 *
 * <p>Vectors never cross a method boundary here or in the callers, not even a one-line wrapper: the
 * JIT stops inlining in a large method, and then boxes them. The exp and log are polynomials of our
 * own because the JDK's change their last bit on warm-up, which would make fits unrepeatable.
 */
final class Lanes {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int WIDTH = SPECIES.length();

  private static final double LN2_HIGH = 0x1.62e42fee00000p-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to an integer, which lands in the low bits with the exponent bias. */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  private static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;
  private static final long ONE_BITS = 0x3ff0000000000000L;
  private static final long TWO_52_BITS = 0x4330000000000000L;

  /** Taylor coefficients 1/n! and 2/(2n+1), enough for double precision on the reduced ranges. */
  private static final double[] EXP_SERIES = new double[14];

  private static final double[] LOG_SERIES = new double[11];

  static {
    EXP_SERIES[0] = 1;
    for (int n = 1; n < EXP_SERIES.length; n++) {
      EXP_SERIES[n] = EXP_SERIES[n - 1] / n;
    }
    for (int n = 0; n < LOG_SERIES.length; n++) {
      LOG_SERIES[n] = 2.0 / (2 * n + 1);
    }
  }

  private Lanes() {}

  static double[] rows(int count) {
    return new double[count * WIDTH];
  }

  /** Exponentiates the first {@code length} values, each at most 700, in place. */
  static void exp(double[] values, int length) {
    for (int at = 0; at != length; at += WIDTH) {
      DoubleVector x = fromArray(SPECIES, values, at).max(broadcast(SPECIES, -700));
      DoubleVector rounded =
          x.fma(broadcast(SPECIES, 1 / (LN2_HIGH + LN2_LOW)), broadcast(SPECIES, ROUNDER));
      DoubleVector n = rounded.sub(broadcast(SPECIES, ROUNDER));
      DoubleVector r = n.fma(broadcast(SPECIES, -LN2_LOW), n.fma(broadcast(SPECIES, -LN2_HIGH), x));
      DoubleVector sum = broadcast(SPECIES, EXP_SERIES[13]);
      for (int term = 12; term >= 0; term--) {
        sum = sum.fma(r, broadcast(SPECIES, EXP_SERIES[term]));
      }
      DoubleVector power =
          rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      sum.mul(power).intoArray(values, at);
    }
  }

  /** Takes logs of the first {@code length} values, each positive and normal, in place. */
  static void log(double[] values, int length) {
    for (int at = 0; at != length; at += WIDTH) {
      // Splits x into 2^n times a mantissa between √½ and √2.
      LongVector bits =
          fromArray(SPECIES, values, at).reinterpretAsLongs().add(ONE_BITS - SQRT_HALF_BITS);
      DoubleVector n =
          bits.lanewise(VectorOperators.LSHR, 52)
              .add(TWO_52_BITS)
              .reinterpretAsDoubles()
              .sub(broadcast(SPECIES, 0x1p52 + 1023));
      DoubleVector mantissa = bits.and((1L << 52) - 1).add(SQRT_HALF_BITS).reinterpretAsDoubles();
      DoubleVector s = mantissa.sub(broadcast(SPECIES, 1)).div(mantissa.add(broadcast(SPECIES, 1)));
      DoubleVector square = s.mul(s);
      DoubleVector sum = broadcast(SPECIES, LOG_SERIES[10]);
      for (int term = 9; term >= 0; term--) {
        sum = sum.fma(square, broadcast(SPECIES, LOG_SERIES[term]));
      }
      n.fma(broadcast(SPECIES, LN2_HIGH + LN2_LOW), sum.mul(s)).intoArray(values, at);
    }
  }

  /** Multiplies each lane of {@code x} by one row-major matrix. */
  static void multiply(double[] matrix, int rows, int columns, double[] x, double[] out) {
    // Four rows at a time hide the latency of the multiply-add; a short last group repeats a row.
    for (int row = 0; row < rows; row += 4) {
      int second = Math.min(row + 1, rows - 1);
      int third = Math.min(row + 2, rows - 1);
      int fourth = Math.min(row + 3, rows - 1);
      DoubleVector sum0 = broadcast(SPECIES, 0);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int j = 0; j < columns; j++) {
        DoubleVector value = fromArray(SPECIES, x, j * WIDTH);
        sum0 = value.fma(broadcast(SPECIES, matrix[row * columns + j]), sum0);
        sum1 = value.fma(broadcast(SPECIES, matrix[second * columns + j]), sum1);
        sum2 = value.fma(broadcast(SPECIES, matrix[third * columns + j]), sum2);
        sum3 = value.fma(broadcast(SPECIES, matrix[fourth * columns + j]), sum3);
      }
      sum0.intoArray(out, row * WIDTH);
      sum1.intoArray(out, second * WIDTH);
      sum2.intoArray(out, third * WIDTH);
      sum3.intoArray(out, fourth * WIDTH);
    }
  }

  static double dot(double[] a, double[] b) {
    DoubleVector even = broadcast(SPECIES, 0);
    DoubleVector odd = even;
    int at = 0;
    for (; at + 2 * WIDTH <= a.length; at += 2 * WIDTH) {
      even = fromArray(SPECIES, a, at).fma(fromArray(SPECIES, b, at), even);
      odd = fromArray(SPECIES, a, at + WIDTH).fma(fromArray(SPECIES, b, at + WIDTH), odd);
    }
    // The order of reduceLanes is unspecified, so the lanes are added in a fixed one.
    double[] lanes = new double[WIDTH];
    even.add(odd).intoArray(lanes, 0);
    double sum = 0;
    for (double lane : lanes) {
      sum += lane;
    }
    for (; at < a.length; at++) {
      sum += a[at] * b[at];
    }
    return sum;
  }
}
