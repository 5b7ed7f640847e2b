package org.taxamix.app.service.http;

import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  static UploadBody read(Exchange exchange) throws IOException {
    Optional<String> name = exchange.query("name");
    if (!exchange.isMultipart()) {
      return new UploadBody(file(name.orElse("upload"), exchange.body()), null, null);
    }
    Map<FileKind, NamedFile> files = new EnumMap<>(FileKind.class);
    List<Part> parts = parts(exchange);
    boolean alone = parts.size() == 1;
    for (Part part : parts) {
      FileKind kind =
          switch (String.valueOf(part.getName())) {
            case SHEET -> FileKind.SHEET;
            case TAXONOMY -> FileKind.TAXONOMY;
            default -> FileKind.TABLE;
          };
      files.put(kind, file(part, name.filter(any -> alone || kind == FileKind.TABLE)));
    }
    if (parts.isEmpty()
        || files.size() < parts.size()
        || (files.containsKey(FileKind.TAXONOMY) && !files.containsKey(FileKind.TABLE))) {
      throw new InputException(
          "Send one table, one sample sheet or both, as in curl -F table=@FILE -F metadata=@SHEET. A table may have -F taxonomy=@FILE too.");
    }
    return new UploadBody(
        files.get(FileKind.TABLE), files.get(FileKind.SHEET), files.get(FileKind.TAXONOMY));
  }

  /** Every part, whatever it is called. */
  static List<NamedFile> files(Exchange exchange) throws IOException {
    List<NamedFile> files = new ArrayList<>();
    for (Part part : parts(exchange)) {
      files.add(file(part, Optional.empty()));
    }
    return files;
  }

  private static NamedFile file(Part part, Optional<String> name) throws IOException {
    String own = part.getSubmittedFileName();
    String unnamed = SHEET.equals(part.getName()) ? "the sample sheet" : "upload";
    return file(
        name.orElse(own == null || own.isBlank() ? unnamed : own),
        part.getInputStream().readAllBytes());
  }

  private static NamedFile file(String name, byte[] content) {
    return new NamedFile(Names.id("file name", name), content);
  }

  private static List<Part> parts(Exchange exchange) throws IOException {
    HttpServletRequest request = exchange.context().req();
    long limit = exchange.maxBodyBytes();
    if (request.getContentLengthLong() > limit) {
      throw exchange.tooLarge();
    }
    // With a threshold at the limit, no part is written to disk.
    request.setAttribute(
        "org.eclipse.jetty.multipartConfig",
        new MultipartConfigElement("", limit, limit, (int) limit));
    try {
      return List.copyOf(request.getParts());
    } catch (ServletException | IllegalStateException malformed) {
      throw new InputException(
          "The body is not multipart/form-data of at most %d MiB. Send it as curl -F does."
              .formatted(limit >> 20),
          malformed);
    }
  }
}
