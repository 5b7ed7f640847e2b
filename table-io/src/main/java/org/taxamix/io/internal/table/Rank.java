package org.taxamix.io.internal.table;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The principal taxonomic ranks, broadest first. */
public enum Rank {
  DOMAIN,
  KINGDOM,
  PHYLUM,
  CLASS,
  ORDER,
  FAMILY,
  GENUS,
  SPECIES,
  STRAIN;

  /** The rank with this name, in any case. */
  public static @Nullable Rank named(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    if (upper.equals("SUPERKINGDOM")) {
      return DOMAIN;
    }
    for (Rank rank : values()) {
      if (rank.name().equals(upper)) {
        return rank;
      }
    }
    return null;
  }

  /** The rank of a prefix such as the g of {@code g__}, or of a Kraken code such as G. */
  public static @Nullable Rank coded(String code) {
    return switch (code.toLowerCase(Locale.ROOT)) {
      case "d", "sk" -> DOMAIN;
      case "k" -> KINGDOM;
      case "p" -> PHYLUM;
      case "c" -> CLASS;
      case "o" -> ORDER;
      case "f" -> FAMILY;
      case "g" -> GENUS;
      case "s" -> SPECIES;
      case "t" -> STRAIN;
      default -> null;
    };
  }

  public boolean isBelow(Rank other) {
    return compareTo(other) > 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
