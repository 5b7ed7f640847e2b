package org.taxamix.io.internal.grid;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the separator of a text. Counting characters is not enough, since lineages are full of
 * semicolons and decimals of commas: the separator is the one that cuts lines into equal numbers of
 * cells.
 */
final class Separators {
  private static final int LINES = 30;
  private static final int MAX_CHARACTERS = 1 << 24;

  private Separators() {}

  static char detect(Source source) throws IOException {
    List<String> lines = firstLines(source);
    if (!lines.isEmpty() && lines.get(0).length() == 5 && lines.get(0).startsWith("sep=")) {
      return lines.get(0).charAt(4);
    }
    List<String> data = new ArrayList<>();
    int tabbed = 0;
    for (int at = 0; at < lines.size(); at++) {
      // Of the comments only the last may be a header.
      String line = lines.get(at);
      if (!line.startsWith("#") || at + 1 == lines.size() || !lines.get(at + 1).startsWith("#")) {
        data.add(line);
        tabbed += line.indexOf('\t') >= 0 ? 1 : 0;
      }
    }
    if (2 * tabbed > data.size() || data.isEmpty()) {
      return '\t';
    }
    char best = '\t';
    int most = agreement(data, best);
    for (char candidate : new char[] {';', ',', '|', ' '}) {
      int agreeing = agreement(data, candidate);
      boolean usual = candidate == ';' || candidate == ',';
      if (usual
          ? agreeing > most
              || (agreeing > 0
                  && agreeing == most
                  && endsInNumber(data, candidate)
                  && !endsInNumber(data, best))
          : 2 * most < data.size() && agreeing > 2 * most) {
        best = candidate;
        most = agreeing;
      }
    }
    return best;
  }

  private static boolean endsInNumber(List<String> lines, char separator) {
    String last = lines.get(lines.size() - 1);
    return Numbers.isNumber(last.substring(last.lastIndexOf(separator) + 1).strip());
  }

  /** The largest number of lines that the separator cuts into as many cells, two or more. */
  private static int agreement(List<String> lines, char separator) {
    Map<Integer, Integer> linesByCuts = new HashMap<>();
    int most = 0;
    for (String line : lines) {
      int cuts = 0;
      boolean quoted = false;
      for (int at = 0; at < line.length(); at++) {
        quoted ^= line.charAt(at) == '"';
        cuts += !quoted && line.charAt(at) == separator ? 1 : 0;
      }
      if (cuts > 0) {
        most = Math.max(most, linesByCuts.merge(cuts, 1, Integer::sum));
      }
    }
    return most;
  }

  private static List<String> firstLines(Source source) throws IOException {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[1 << 13];
    try (Reader text = source.text()) {
      int total = 0;
      for (int read = text.read(buffer);
          read >= 0 && lines.size() < LINES && total < MAX_CHARACTERS;
          read = text.read(buffer)) {
        total += read;
        int start = 0;
        for (int at = 0; at < read; at++) {
          if (buffer[at] == '\n' || buffer[at] == '\r') {
            finish(line.append(buffer, start, at - start), lines);
            start = at + 1;
          }
        }
        line.append(buffer, start, read - start);
      }
    }
    finish(line, lines);
    return lines;
  }

  private static void finish(StringBuilder line, List<String> lines) {
    String text = line.toString();
    if (!text.isBlank() && lines.size() < LINES) {
      lines.add(text);
    }
    line.setLength(0);
  }
}
