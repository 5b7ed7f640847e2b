package org.taxamix.core.data;

import java.util.Locale;
import java.util.Map;

/** What a sample is for, as the {@code role} of its metadata says. */
public enum Role {
  SAMPLE,
  /** A blank or mock community: scored and shown, never trained on or tested for drift. */
  CONTROL,
  /** Set aside by the lab, and treated as a control is. */
  EXCLUDED;

  /** The metadata's role in any case, or empty if it has none. */
  public static String textIn(Map<String, String> metadata) {
    for (Map.Entry<String, String> entry : metadata.entrySet()) {
      if (entry.getKey().equalsIgnoreCase("role")) {
        return entry.getValue().strip().toLowerCase(Locale.ROOT);
      }
    }
    return "";
  }

  /** Any other word is a sample, since studies also use the heading for mother and infant. */
  public static Role in(Map<String, String> metadata) {
    return switch (textIn(metadata)) {
      case "control", "blank", "mock" -> CONTROL;
      case "excluded" -> EXCLUDED;
      default -> SAMPLE;
    };
  }

  /** Any other control is a blank. */
  public static boolean isMock(Map<String, String> metadata) {
    return textIn(metadata).equals("mock");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
