package org.taxamix.io.internal.grid;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.taxamix.core.data.InputException;

/** A zip file, as workbooks and QIIME 2 artifacts are, checked for damage and for its true size. */
public final class Archive {
  private static final int MAX_MEMBERS = 100_000;

  private final byte[] content;
  private final List<String> members = new ArrayList<>();

  private Archive(byte[] content) {
    this.content = content;
  }

  public static Archive of(Source source) throws IOException {
    Archive archive = new Archive(source.bytes());
    try (ZipFile zip = archive.open()) {
      long size = 0;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        size += entry.getSize();
        if (entry.getSize() < 0 || size < 0 || size > source.maxBytes()) {
          throw LimitedStream.tooLarge(source.maxBytes());
        }
        if (archive.members.size() == MAX_MEMBERS) {
          throw new InputException(
              "The archive has more than %d members, the limit. Unpack the table."
                  .formatted(MAX_MEMBERS));
        }
        verify(zip, entry);
        archive.members.add(entry.getName());
      }
    }
    return archive;
  }

  /** The library trusts the declared size and checks no checksum. */
  private static void verify(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      new LimitedStream(in, entry.getSize()).transferTo(OutputStream.nullOutputStream());
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("a checksum is wrong");
      }
    } catch (RuntimeException | NoClassDefFoundError e) {
      throw new IOException("a member cannot be unpacked", e);
    }
  }

  public List<String> members() {
    return members;
  }

  /** Whether it is a workbook or a QIIME 2 artifact, and not just a folder of files. */
  boolean isDocument() {
    return members.stream()
        .anyMatch(
            name ->
                name.matches(
                    "(?i)\\[Content_Types]\\.xml|xl/.*|mimetype|(?:[^/]*/)?metadata\\.yaml"));
  }

  /** The members by name, without folders and what file managers hide in them. */
  List<String> files() {
    return members.stream()
        .filter(name -> !name.matches("(?s).*/|__MACOSX/.*|(?:.*/)?(?:\\.[^/]*|Thumbs\\.db)"))
        .sorted()
        .toList();
  }

  public byte[] member(String name) throws IOException {
    try (ZipFile zip = open();
        InputStream in = zip.getInputStream(zip.getEntry(name))) {
      return new LimitedStream(in, Source.MAX_HELD_BYTES).readAllBytes();
    }
  }

  byte[] content() {
    return content;
  }

  private ZipFile open() throws IOException {
    try {
      return ZipFile.builder()
          .setSeekableByteChannel(new SeekableInMemoryByteChannel(content))
          .get();
    } catch (IOException | RuntimeException e) {
      throw new IOException("the zip archive is incomplete", e);
    }
  }
}
