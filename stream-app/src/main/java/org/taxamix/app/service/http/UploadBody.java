package org.taxamix.app.service.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.http.MultiPartConfig;
import org.eclipse.jetty.http.MultiPartFormData;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.Attributes;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.FileKind;
import org.taxamix.io.NamedFile;
import org.taxamix.io.sample.Names;

/** The files of a request: a table, a sample sheet, or both, and any taxonomy of the table. */
record UploadBody(
    @Nullable NamedFile table, @Nullable NamedFile sheet, @Nullable NamedFile taxonomy) {
  private static final String SHEET = "metadata";
  private static final String TAXONOMY = "taxonomy";
  private static final String USAGE =
      "Send one table, one sample sheet or both, as in curl -F table=@FILE -F metadata=@SHEET. A table may have -F taxonomy=@FILE too.";

  /** The body is in memory and within our limit by now, so Jetty's limits on sizes are off. */
  private static final MultiPartConfig FORM =
      new MultiPartConfig.Builder().maxSize(-1).maxPartSize(-1).maxMemoryPartSize(-1).build();

  static UploadBody read(Exchange exchange) throws IOException {
    Optional<String> name = exchange.query("name");
    if (!exchange.isMultipart()) {
      return new UploadBody(file(name.orElse("upload"), exchange.body()), null, null);
    }
    Map<FileKind, NamedFile> files = new EnumMap<>(FileKind.class);
    int count;
    try (MultiPartFormData.Parts form = form(exchange)) {
      count = form.size();
      for (MultiPart.Part part : form) {
        FileKind kind =
            switch (String.valueOf(part.getName())) {
              case SHEET -> FileKind.SHEET;
              case TAXONOMY -> FileKind.TAXONOMY;
              default -> FileKind.TABLE;
            };
        files.put(kind, file(part, count == 1 || kind == FileKind.TABLE ? name : Optional.empty()));
      }
    }
    if (count == 0
        || files.size() < count
        || (files.containsKey(FileKind.TAXONOMY) && !files.containsKey(FileKind.TABLE))) {
      throw new InputException(USAGE);
    }
    return new UploadBody(
        files.get(FileKind.TABLE), files.get(FileKind.SHEET), files.get(FileKind.TAXONOMY));
  }

  /** Every part, whatever it is called. */
  static List<NamedFile> files(Exchange exchange) throws IOException {
    List<NamedFile> files = new ArrayList<>();
    try (MultiPartFormData.Parts form = form(exchange)) {
      for (MultiPart.Part part : form) {
        files.add(file(part, Optional.empty()));
      }
    }
    return files;
  }

  private static NamedFile file(MultiPart.Part part, Optional<String> name) throws IOException {
    String own = part.getFileName();
    String unnamed = SHEET.equals(part.getName()) ? "the sample sheet" : "upload";
    return file(
        name.orElse(own == null || own.isBlank() ? unnamed : own),
        Content.Source.asInputStream(part.getContentSource()).readAllBytes());
  }

  private static NamedFile file(String name, byte[] content) {
    return new NamedFile(Names.id("file name", name), content);
  }

  private static MultiPartFormData.Parts form(Exchange exchange) throws IOException {
    Content.Source body = Content.Source.from(ByteBuffer.wrap(exchange.rawBody()));
    try {
      return MultiPartFormData.getParts(
          body, new Attributes.Mapped(), exchange.context().contentType(), FORM);
    } catch (CompletionException malformed) {
      String reason = Objects.requireNonNullElse(malformed.getCause(), malformed).getMessage();
      throw new InputException(
          "The body cannot be read as multipart/form-data (" + reason + "). " + USAGE, malformed);
    }
  }
}
