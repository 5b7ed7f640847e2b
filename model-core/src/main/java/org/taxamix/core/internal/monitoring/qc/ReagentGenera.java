package org.taxamix.core.internal.monitoring.qc;

import java.util.Set;
import org.taxamix.core.internal.scoring.naming.PlainName;

/**
 * Genera of water and soil that extraction kits and PCR reagents are known to bring, after Salter
 * et al. 2014 (BMC Biology 12:87). Those that also live on people are left out.
 */
final class ReagentGenera {
  private static final Set<String> GENERA =
      Set.of(
          ("acidovorax acinetobacter aeromicrobium afipia aquabacterium arthrobacter asticcacaulis"
                  + " aurantimonas azoarcus azospira bacillus beijerinckia beutenbergia bosea"
                  + " bradyrhizobium brevibacillus brevundimonas brochothrix burkholderia caulobacter"
                  + " chryseobacterium comamonas craurococcus cupriavidus curtobacterium curvibacter"
                  + " deinococcus delftia devosia duganella dyadobacter flavobacterium"
                  + " geodermatophilus herbaspirillum hoeflea hydrotalea janthinobacterium leptothrix"
                  + " limnobacter massilia mesorhizobium methylobacterium methylophilus"
                  + " methyloversatilis microbacterium microlunatus nevskia niastella novosphingobium"
                  + " ochrobactrum olivibacter paenibacillus patulibacter pedobacter pedomicrobium"
                  + " pelomonas phyllobacterium polaromonas pseudomonas pseudoxanthomonas"
                  + " psychrobacter ralstonia rhizobium rhodococcus schlegelella sphingobium"
                  + " sphingomonas sphingopyxis stenotrophomonas sulfuritalea tsukamurella"
                  + " undibacterium variovorax xanthomonas")
              .split(" ", -1));

  private ReagentGenera() {}

  static boolean include(PlainName name) {
    return name.genus() != null && GENERA.contains(name.genus());
  }
}
