package org.taxamix.app.service.http;

import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/**
 * The files of a request: a table, a sample sheet, or both.
 *
 * @param name of the table, or of a sheet that is alone
 */
record UploadBody(String name, byte @Nullable [] table, byte @Nullable [] sheet) {
  private static final String SHEET = "metadata";

  static UploadBody read(Exchange exchange) throws IOException {
    if (!exchange.isMultipart()) {
      return new UploadBody(fileName(exchange, null), exchange.body(), null);
    }
    List<Part> parts = parts(exchange);
    List<Part> sheets = parts.stream().filter(part -> SHEET.equals(part.getName())).toList();
    List<Part> tables = parts.stream().filter(part -> !SHEET.equals(part.getName())).toList();
    if (parts.isEmpty() || tables.size() > 1 || sheets.size() > 1) {
      throw new InputException(
          "Send one table, one sample sheet or both, as in curl -F table=@FILE -F metadata=@SHEET.");
    }
    return new UploadBody(
        fileName(exchange, (tables.isEmpty() ? sheets : tables).get(0).getSubmittedFileName()),
        content(tables),
        content(sheets));
  }

  private static byte @Nullable [] content(List<Part> atMostOne) throws IOException {
    return atMostOne.isEmpty() ? null : atMostOne.get(0).getInputStream().readAllBytes();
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

  private static String fileName(Exchange exchange, @Nullable String ofPart) {
    return Names.id(
        "file name",
        exchange.query("name").orElse(ofPart == null || ofPart.isBlank() ? "upload" : ofPart));
  }
}
