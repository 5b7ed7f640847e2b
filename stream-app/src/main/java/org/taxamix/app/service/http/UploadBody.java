package org.taxamix.app.service.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.stream.StreamSupport;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.http.MultiPartConfig;
import org.eclipse.jetty.http.MultiPartFormData;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.Attributes;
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
  private static final String USAGE =
      "Send one table, one sample sheet or both, as in curl -F table=@FILE -F metadata=@SHEET.";

  /** The body is in memory and within our limit by now, so Jetty's limits on sizes are off. */
  private static final MultiPartConfig FORM =
      new MultiPartConfig.Builder().maxSize(-1).maxPartSize(-1).maxMemoryPartSize(-1).build();

  static UploadBody read(Exchange exchange) throws IOException {
    if (!exchange.isMultipart()) {
      return new UploadBody(fileName(exchange, null), exchange.body(), null);
    }
    try (MultiPartFormData.Parts form = form(exchange)) {
      List<MultiPart.Part> parts = StreamSupport.stream(form.spliterator(), false).toList();
      List<MultiPart.Part> sheets =
          parts.stream().filter(part -> SHEET.equals(part.getName())).toList();
      List<MultiPart.Part> tables =
          parts.stream().filter(part -> !SHEET.equals(part.getName())).toList();
      if (parts.isEmpty() || tables.size() > 1 || sheets.size() > 1) {
        throw new InputException(USAGE);
      }
      return new UploadBody(
          fileName(exchange, (tables.isEmpty() ? sheets : tables).get(0).getFileName()),
          content(tables),
          content(sheets));
    }
  }

  private static byte @Nullable [] content(List<MultiPart.Part> atMostOne) throws IOException {
    return atMostOne.isEmpty()
        ? null
        : Content.Source.asInputStream(atMostOne.get(0).getContentSource()).readAllBytes();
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

  private static String fileName(Exchange exchange, @Nullable String ofPart) {
    return Names.id(
        "file name",
        exchange.query("name").orElse(ofPart == null || ofPart.isBlank() ? "upload" : ofPart));
  }
}
