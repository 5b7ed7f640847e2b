package org.taxamix.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import org.taxamix.io.internal.grid.FormulaGuard;

/**
 * Writes tab-separated rows that are safe to open in a spreadsheet. Output is buffered until {@link
 * #flush}; a failure to write is an {@link UncheckedIOException}. Not thread-safe.
 */
public final class TsvWriter {
  private static final int BUFFER = 1 << 15;
  private static final MathContext SIX_DIGITS = new MathContext(6);
  private static final long LEAST_SIX_DIGITS = 100_000;

  private final Writer out;
  private final StringBuilder pending = new StringBuilder();
  private boolean inRow;

  public TsvWriter(Writer out) {
    this.out = out;
  }

  /** Writes text that never becomes a formula, and that {@link Tables} reads back unchanged. */
  public TsvWriter text(String text) {
    return quoted(FormulaGuard.add(text));
  }

  /**
   * The same for a reader that strips spaces and would keep an apostrophe, as QIIME 2 does. Text
   * that could be a formula gets a space before it.
   */
  public TsvWriter paddedText(String text) {
    return quoted(FormulaGuard.pad(text));
  }

  private TsvWriter quoted(String safe) {
    for (int at = 0; at < safe.length(); at++) {
      if (safe.charAt(at) == '"' || safe.charAt(at) < ' ') {
        cell().append('"').append(safe.replace("\"", "\"\"")).append('"');
        return this;
      }
    }
    cell().append(safe);
    return this;
  }

  public TsvWriter number(long value) {
    cell().append(value);
    return this;
  }

  /** Writes six significant digits; {@code NA}, {@code Inf} and {@code -Inf} as R reads them. */
  public TsvWriter number(double value) {
    StringBuilder cell = cell();
    if (Double.isNaN(value)) {
      cell.append("NA");
    } else if (value == 0) {
      cell.append('0');
    } else {
      cell.append(value < 0 ? "-" : "");
      appendPositive(Math.abs(value));
    }
    return this;
  }

  /** Writes four decimals, for a log likelihood, whose differences matter however large it is. */
  public TsvWriter decimals(double value) {
    if (!(Math.abs(value) < 1e14)) {
      return number(value);
    }
    cell().append(BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString());
    return this;
  }

  public TsvWriter endRow() {
    pending.append('\n');
    inRow = false;
    if (pending.length() >= BUFFER) {
      flush();
    }
    return this;
  }

  public void flush() {
    try {
      out.append(pending).flush();
      pending.setLength(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private StringBuilder cell() {
    if (inRow) {
      pending.append('\t');
    }
    inRow = true;
    return pending;
  }

  // String.format would cost more than scoring the sample does.
  private void appendPositive(double value) {
    if (Double.isInfinite(value)) {
      pending.append("Inf");
      return;
    }
    int exponent = (int) Math.floor(Math.log10(value));
    long digits = Math.round(value * Math.pow(10, 5 - exponent));
    if (digits < LEAST_SIX_DIGITS || digits >= 10 * LEAST_SIX_DIGITS) {
      // Rounding carried into another digit, or the power of ten overflowed.
      BigDecimal rounded = new BigDecimal(value, SIX_DIGITS);
      exponent = rounded.precision() - rounded.scale() - 1;
      digits = rounded.unscaledValue().longValue();
    }
    while (digits % 10 == 0) {
      digits /= 10;
    }
    String text = Long.toString(digits);
    if (exponent < -4 || exponent >= 15) {
      appendWithPoint(text, 1);
      pending.append('e').append(exponent);
    } else if (exponent < 0) {
      pending.append("0.000", 0, 1 - exponent).append(text);
    } else {
      appendWithPoint(text, exponent + 1);
    }
  }

  private void appendWithPoint(String digits, int whole) {
    if (digits.length() <= whole) {
      pending.append(digits).append("0".repeat(whole - digits.length()));
    } else {
      pending.append(digits, 0, whole).append('.').append(digits, whole, digits.length());
    }
  }
}
