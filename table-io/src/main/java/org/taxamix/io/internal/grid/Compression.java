package org.taxamix.io.internal.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** How a single file is compressed, as its first bytes say. */
enum Compression {
  NONE,
  GZIP,
  BZIP2,
  XZ;

  /** In KiB. The strongest preset needs 65 MiB, and a header may claim gigabytes. */
  private static final int XZ_MEMORY = 128 << 10;

  static Compression of(InputStream start) throws IOException {
    String magic = new String(start.readNBytes(10), ISO_8859_1);
    if (magic.startsWith("\37\213")) {
      return GZIP;
    }
    if (magic.startsWith("BZh") && magic.endsWith("1AY&SY")) {
      return BZIP2;
    }
    return magic.startsWith("\3757zXZ") ? XZ : NONE;
  }

  /** Parallel compressors write several streams in a row, and all are read. */
  InputStream open(InputStream in) throws IOException {
    return switch (this) {
      case NONE -> in;
      case GZIP -> new GZIPInputStream(in, 1 << 16);
      case BZIP2 -> new BZip2CompressorInputStream(new BufferedInputStream(in), true);
      case XZ -> new XZInputStream(new BufferedInputStream(in), XZ_MEMORY);
    };
  }
}
