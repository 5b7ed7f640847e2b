package org.taxamix.app.settings;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** Gathers settings from a properties file, the environment and the command line. */
public final class SettingSources {
  private static final String PREFIX = "TAXAMIX_";

  /** The client's address, and what Kubernetes injects for a Service named taxamix. */
  private static final Pattern NOT_SETTINGS =
      Pattern.compile("URL|(\\w+_)?SERVICE_(HOST|PORT\\w*)|PORT(_\\d+_\\w+)?");

  private SettingSources() {}

  /** Later sources win: the file, then the variables, then the assignments. */
  public static Map<String, String> gather(
      @Nullable Path file, Map<String, String> environment, List<String> assignments) {
    Map<String, String> settings = new LinkedHashMap<>();
    if (file != null) {
      settings.putAll(read(file));
    }
    environment.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX)
              && !NOT_SETTINGS.matcher(name.substring(PREFIX.length())).matches()) {
            settings.put(key(name.substring(PREFIX.length())), value);
          }
        });
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new InputException("--set takes KEY=VALUE, such as --set drift.window=50.");
      }
      settings.put(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }
    return settings;
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try {
      byte[] bytes = Files.readAllBytes(file);
      boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
      String text = (wide ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      properties.load(new StringReader(text.replaceFirst("^\\uFEFF", "")));
    } catch (IOException | IllegalArgumentException failure) {
      throw new InputException(
          "Cannot read the settings in " + file + ". Give a UTF-8 file of key=value lines.",
          failure);
    }
    Map<String, String> settings = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    return settings;
  }

  /** A variable writes both dots and dashes as underscores. */
  private static String key(String variable) {
    String lower = variable.toLowerCase(Locale.ROOT);
    for (Setting setting : Setting.values()) {
      String written = setting.key().replaceAll("[.-]", "_");
      if (lower.equals(written)) {
        return setting.key();
      }
      if (lower.matches("cohort_.+_" + written)) {
        return "cohort."
            + lower.substring("cohort_".length(), lower.length() - written.length() - 1)
            + "."
            + setting.key();
      }
    }
    if (lower.startsWith("kafka_")) {
      return lower.replace('_', '.');
    }
    String nearest =
        Arrays.stream(Setting.values())
            .map(setting -> setting.key().replaceAll("[.-]", "_").toUpperCase(Locale.ROOT))
            .min(
                Comparator.comparingInt(
                    known -> LevenshteinDistance.getDefaultInstance().apply(known, variable)))
            .orElseThrow();
    throw new InputException(
        "Unknown variable %s. The nearest is %s. Correct or unset it."
            .formatted(Names.quote(PREFIX + variable), PREFIX + nearest));
  }
}
