package org.taxamix.app.service.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.taxamix.app.json.Json;

/** The bodies that receivers take, each made from a notification's stored JSON. */
enum BodyFormat {
  JSON,
  GOOGLE_CHAT,
  DISCORD,
  TEAMS;

  /** Discord's limit, and below those of the others. */
  private static final int LONGEST_TEXT = 2000;

  /** Takes the value of {@code notify.format}. */
  static BodyFormat of(String setting, URI address) {
    return setting.equalsIgnoreCase("auto")
        ? at(address)
        : valueOf(setting.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static BodyFormat at(URI address) {
    String host = address.getHost().toLowerCase(Locale.ROOT);
    if (host.equals("chat.googleapis.com")) {
      return GOOGLE_CHAT;
    }
    if (host.matches("(.+\\.)?discord(app)?\\.com")) {
      // With that ending Discord takes a Slack message, and so our text.
      return address.getPath().matches(".*/slack/?") ? JSON : DISCORD;
    }
    return host.matches(".+\\.(logic\\.azure|api\\.powerplatform)\\.com") ? TEAMS : JSON;
  }

  String body(String stored) {
    Map<String, ?> fields = Json.parseObject(stored.getBytes(UTF_8), "notification");
    String text = String.valueOf(fields.get("text"));
    return switch (this) {
      case JSON -> stored;
      case GOOGLE_CHAT -> Json.text(Map.of("text", shortened(text)));
      case DISCORD ->
          Json.text(
              Json.object(
                  "content",
                  // Discord has more marks than the others, and finds them inside words too.
                  shortened(text.replaceAll("[\\\\_|]", "\\\\$0")),
                  "allowed_mentions",
                  Map.of("parse", List.of())));
      case TEAMS -> Json.text(withCard(fields, shortened(text)));
    };
  }

  /** The fields stay, since a flow of the lab's own has the same kind of address and reads them. */
  private static Map<String, Object> withCard(Map<String, ?> fields, String text) {
    // Unlike a TextBlock, a TextRun is not read as Markdown.
    Map<String, Object> run = Json.object("type", "TextRun", "text", text);
    Map<String, Object> card =
        Json.object(
            "type",
            "AdaptiveCard",
            "version",
            "1.2",
            "body",
            List.of(Json.object("type", "RichTextBlock", "inlines", List.of(run))));
    Map<String, Object> message = new LinkedHashMap<>(fields);
    message.put("type", "message");
    message.put(
        "attachments",
        List.of(
            Json.object(
                "contentType", "application/vnd.microsoft.card.adaptive", "content", card)));
    return message;
  }

  private static String shortened(String text) {
    return text.length() <= LONGEST_TEXT
        ? text
        : text.substring(0, text.offsetByCodePoints(LONGEST_TEXT, -1)) + "…";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
