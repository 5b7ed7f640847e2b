package org.taxamix.app.service.notify;

import java.time.Instant;
import java.util.Map;
import org.taxamix.app.json.Json;

/**
 * One thing to tell the lab.
 *
 * @param about the fields that say what it concerns, such as the cohort
 * @param text for people; it may hold names that users chose
 */
public record Notification(
    String id, String event, Map<String, Object> about, long createdAt, String text) {
  /** As it is stored, and as the {@code json} format posts it. */
  public String json() {
    Map<String, Object> body = Json.object("id", id, "event", event);
    body.putAll(about);
    body.put("createdAt", Instant.ofEpochMilli(createdAt).toString());
    body.put("text", withoutMarkup("taxamix: " + text));
    return Json.text(body);
  }

  /**
   * Chat tools read these characters as mentions, links and styles, and have no escape in common,
   * so they become look-alikes. Inside a word, as in run_12, underscores are only text.
   */
  private static String withoutMarkup(String text) {
    return text.replace('<', '‹')
        .replace('>', '›')
        .replace('@', '＠')
        .replace('[', '(')
        .replace(']', ')')
        .replace('*', '∗')
        .replace('~', '∼')
        .replace('`', 'ˋ')
        .replace("://", ":∕∕")
        .replaceAll("(?<![\\p{Alnum}_])_+|_+(?![\\p{Alnum}_])", "＿");
  }
}
