package org.taxamix.app.service.http;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import org.taxamix.app.json.Json;

/** An error answer, sent as an RFC 9457 problem document. */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  Problem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
  }

  boolean isOverload() {
    return status == 429 || status == 503;
  }

  void send(Context context) {
    if (isOverload()) {
      context.header("Retry-After", "2");
    }
    context
        .status(status)
        .contentType("application/problem+json")
        .result(
            Json.bytes(
                Json.object(
                    "type",
                    "about:blank",
                    "title",
                    HttpStatus.forStatus(status).getMessage(),
                    "status",
                    status,
                    "detail",
                    getMessage(),
                    "instance",
                    context.path())));
  }
}
