package org.taxamix.app.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;

/** Standard output, on which a reader that has had enough, such as {@code head}, is no failure. */
final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private boolean readerLeft;

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (!readerLeft) {
        out.write(bytes, offset, length);
      }
    } catch (IOException failure) {
      // Java gives the error's text and not its number.
      readerLeft = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
      if (!readerLeft) {
        throw failure;
      }
    }
  }
}
