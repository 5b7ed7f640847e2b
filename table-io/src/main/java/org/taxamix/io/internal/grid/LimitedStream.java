package org.taxamix.io.internal.grid;

import java.io.IOException;
import java.io.InputStream;
import org.taxamix.core.data.InputException;

/** Refuses to go past a size, where a bounded stream would end early and cut a table short. */
final class LimitedStream extends InputStream {
  private final InputStream in;
  private final long limit;
  private long position;

  LimitedStream(InputStream in, long limit) {
    this.in = in;
    this.limit = limit;
  }

  static InputException tooLarge(long limit) {
    return new InputException(
        "The content is larger than %d bytes, the limit after decompression. Split the table."
            .formatted(limit));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = in.read(buffer, offset, length);
    position += Math.max(read, 0);
    if (position > limit) {
      throw tooLarge(limit);
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
