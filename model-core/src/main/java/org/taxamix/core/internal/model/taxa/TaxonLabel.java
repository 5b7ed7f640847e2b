package org.taxamix.core.internal.model.taxa;

import org.taxamix.core.data.TaxonName;

/** A taxon's name, short enough for a legend or a message. */
public final class TaxonLabel {
  private static final int LONGEST = 40;

  private TaxonLabel() {}

  public static String of(String taxon) {
    String label = TaxonName.parse(taxon).label();
    return label.length() > LONGEST ? label.substring(0, LONGEST - 1) + "…" : label;
  }
}
