package org.taxamix.io.internal.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.taxamix.core.data.InputException;

/** The character set of a text, and the length of its byte-order mark. */
record Encoding(Charset charset, int markLength) {
  private static final int FIRST_ACCENTED_LETTER = 0xc0;

  /** Reads the whole source, so that an oversize or damaged one is refused before it is parsed. */
  static Encoding of(Source source) throws IOException {
    String start;
    try (InputStream in = source.open()) {
      start = new String(in.readNBytes(512), ISO_8859_1);
    }
    Encoding declared = declaredBy(start);
    if (declared.charset.equals(UTF_8) && start.startsWith("\0\0", start.indexOf('\0'))) {
      throw new InputException("This is binary data, not a table. Export the table as TSV.");
    }
    try (Reader text = new InputStreamReader(source.open(), declared.charset.newDecoder())) {
      text.skip(Long.MAX_VALUE);
      return declared;
    } catch (CharacterCodingException e) {
      if (!declared.charset.equals(UTF_8)) {
        throw new InputException(
            "This is not valid %s text. Save it as UTF-8.".formatted(declared.charset), e);
      }
      requireWestern(source, declared.markLength);
      source.note("not UTF-8, so read as Windows-1252; check names with accents");
      return new Encoding(Charset.forName("windows-1252"), declared.markLength);
    }
  }

  private static Encoding declaredBy(String start) {
    if (start.startsWith("\357\273\277")) {
      return new Encoding(UTF_8, 3);
    }
    if (start.startsWith("\377\376\0\0")) {
      return new Encoding(Charset.forName("UTF-32LE"), 4);
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return new Encoding(start.charAt(0) == '\377' ? UTF_16LE : UTF_16BE, 2);
    }
    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    int zero = start.indexOf('\0');
    if ((zero == 0 || zero == 1) && start.indexOf('\0', zero + 1) == zero + 2) {
      return new Encoding(zero == 1 ? UTF_16LE : UTF_16BE, 0);
    }
    return new Encoding(UTF_8, 0);
  }

  /**
   * Western text has its accented letters alone or in pairs. Longer runs, and symbols beside them,
   * mean another code page or a mix with UTF-8, where a guess would garble the names.
   */
  private static void requireWestern(Source source, int markLength) throws IOException {
    try (InputStream in = source.open()) {
      in.skipNBytes(markLength);
      byte[] buffer = new byte[1 << 16];
      long line = 1;
      int run = 0;
      int previous = 0;
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        for (int at = 0; at < read; at++) {
          int next = buffer[at] & 0xff;
          line += next == '\n' ? 1 : 0;
          run = next < 0x80 ? 0 : run + 1;
          boolean unassigned =
              next == 0x81 || next == 0x8d || next == 0x8f || next == 0x90 || next == 0x9d;
          if (unassigned
              || run > 2
              || (run == 2 && Math.min(previous, next) < FIRST_ACCENTED_LETTER)) {
            throw new InputException(
                "line %d: The file's encoding is neither UTF-8 throughout nor Windows-1252. Save it as UTF-8."
                    .formatted(line));
          }
          previous = next;
        }
      }
    }
  }
}
