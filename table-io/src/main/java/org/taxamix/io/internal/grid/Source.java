package org.taxamix.io.internal.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * One input, decompressed and limited in size, that can be read any number of times. It is never
 * held in memory as a whole unless {@link #bytes} is called.
 */
public final class Source {
  public static final long DEFAULT_MAX_BYTES = 4L << 30;

  /** What the first bytes say that the content is. */
  public enum Kind {
    HDF5,
    ZIP,
    TEXT
  }

  /** Makes something of a source. */
  @FunctionalInterface
  public interface Parser<T> {
    T parse(Source source) throws IOException;
  }

  private interface Opener {
    InputStream open() throws IOException;
  }

  /** The limit for archives and HDF5, which are read in memory. */
  static final long MAX_HELD_BYTES = 1L << 30;

  private static final int MAX_ZIPPED_FILES = 2000;

  private final String name;
  private final Opener opener;
  private final long maxBytes;
  private final Compression compression;
  private final Map<String, String> notes = new LinkedHashMap<>();
  private final Map<String, Long> tallies = new HashMap<>();
  private @Nullable Encoding encoding;

  private Source(String name, Opener opener, long maxBytes) throws IOException {
    this.name = name;
    this.opener = opener;
    this.maxBytes = maxBytes;
    try (InputStream in = opener.open()) {
      compression = Compression.of(in);
    }
  }

  /**
   * Parses a file, a pipe or {@code -}, or the one file in a zip archive. Each failure is an
   * InputException that names the file.
   */
  public static <T> T read(Path file, long maxBytes, Parser<T> parser) {
    return readWhole(file, maxBytes, source -> source.unzip(1, parser));
  }

  /** The same for each file in a zip archive, in turn; the last result is returned. */
  public static <T> T readEach(Path file, long maxBytes, Parser<T> parser) {
    return readWhole(file, maxBytes, source -> source.unzip(MAX_ZIPPED_FILES, parser));
  }

  public static <T> T readEach(String name, byte[] content, long maxBytes, Parser<T> parser) {
    return read(name, content, maxBytes, source -> source.unzip(MAX_ZIPPED_FILES, parser));
  }

  private <T> T unzip(int most, Parser<T> parser) throws IOException {
    Archive archive = kind() == Kind.ZIP ? Archive.of(this) : null;
    if (archive == null || archive.isDocument()) {
      return parser.parse(this);
    }
    List<String> files = archive.files();
    if (files.isEmpty() || files.size() > most) {
      throw new InputException(
          "The archive holds %d files, and may hold 1 to %d here. Unpack it, and name the files."
              .formatted(files.size(), most));
    }
    T last = null;
    for (String file : files) {
      byte[] content = archive.member(file);
      // Members may be compressed again, so they share the limit.
      long limit = Math.max(content.length, maxBytes / files.size());
      last = read(file.replaceAll("\\p{Cc}", "?"), content, limit, parser);
    }
    return requireNonNull(last);
  }

  private static <T> T readWhole(Path file, long maxBytes, Parser<T> parser) {
    boolean standardInput = file.toString().equals("-");
    String name = standardInput ? "stdin" : file.toString();
    try {
      if (!standardInput && Files.isRegularFile(file)) {
        if (Files.size(file) > maxBytes) {
          throw LimitedStream.tooLarge(maxBytes);
        }
        return parser.parse(new Source(name, () -> Files.newInputStream(file), maxBytes));
      }
      if (!standardInput && Files.isDirectory(file)) {
        throw new InputException("This is a folder. Name the files in it.");
      }
      // A pipe can be read only once, and recognising a format takes more than one look.
      try (InputStream pipe = standardInput ? System.in : Files.newInputStream(file)) {
        return readCopy(name, pipe, maxBytes, parser);
      }
    } catch (IOException | InputException | OutOfMemoryError e) {
      throw failure(name, e);
    }
  }

  /** Parses bytes that are already in memory. */
  public static <T> T read(String name, byte[] content, long maxBytes, Parser<T> parser) {
    try {
      return parser.parse(new Source(name, () -> new ByteArrayInputStream(content), maxBytes));
    } catch (IOException | InputException | OutOfMemoryError e) {
      throw failure(name, e);
    }
  }

  private static <T> T readCopy(String name, InputStream pipe, long maxBytes, Parser<T> parser)
      throws IOException {
    Path copy = Files.createTempFile("taxamix-", ".input");
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        new LimitedStream(pipe, maxBytes).transferTo(out);
      }
      return parser.parse(new Source(name, () -> Files.newInputStream(copy), maxBytes));
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static InputException failure(String name, Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof NoSuchFileException) {
      message = "There is no such file. Check the path.";
    } else if (cause instanceof AccessDeniedException) {
      message = "The file may not be read. Check its permissions.";
    } else if (cause instanceof EOFException) {
      message = "The file ends too early. Check that it was copied completely.";
    } else if (cause instanceof IOException) {
      message =
          "The file is damaged or cannot be read: %s. Copy it again."
              .formatted(Names.quote(message));
    } else if (cause instanceof OutOfMemoryError) {
      message = "Memory ran out while reading. Split the file, or set JAVA_OPTS=-Xmx8g.";
    }
    return new InputException(name + (message.startsWith("line ") ? ", " : ": ") + message, cause);
  }

  /** Runs a later step on what was parsed, so that its failure names the file too. */
  public <T> T naming(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw failure(name, e);
    }
  }

  public String name() {
    return name;
  }

  public long maxBytes() {
    return maxBytes;
  }

  /** Records something that the user should know about how this input was read. */
  public void note(String note) {
    notes.put(note, note);
  }

  /** The same for an amount that adds up over the blocks of a long file. Zero needs no note. */
  public void tally(String subject, long amount, LongFunction<String> note) {
    long total = tallies.merge(subject, amount, Long::sum);
    notes.compute(subject, (key, earlier) -> total == 0 ? null : note.apply(total));
  }

  public List<String> notes() {
    return List.copyOf(notes.values());
  }

  /** Refuses the files that people mistake for tables. */
  public Kind kind() throws IOException {
    String magic;
    try (InputStream in = open()) {
      magic = new String(in.readNBytes(512), ISO_8859_1);
    }
    if (magic.startsWith("\211HDF")) {
      return Kind.HDF5;
    }
    if (magic.startsWith("PK\3\4")) {
      return Kind.ZIP;
    }
    OtherFiles.refuse(magic);
    return Kind.TEXT;
  }

  public byte[] bytes() throws IOException {
    try (InputStream in = new LimitedStream(open(), MAX_HELD_BYTES)) {
      return in.readAllBytes();
    }
  }

  /** The content as text, without its byte-order mark. */
  public Reader text() throws IOException {
    if (encoding == null) {
      encoding = Encoding.of(this);
    }
    InputStream in = open();
    in.skipNBytes(encoding.markLength());
    return new InputStreamReader(in, encoding.charset().newDecoder());
  }

  InputStream open() throws IOException {
    InputStream in = opener.open();
    try {
      return new LimitedStream(compression.open(in), maxBytes);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }
}
