package org.taxamix.core.internal.scoring.naming;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Genera that older databases file under another name, in lower case. docs/other-labs.md lists the
 * sources. A name is undone to the oldest one, since every database can express that.
 */
final class GenusSplits {
  /** The one name of the genera that short 16S reads do not tell apart. */
  static final String ENTERICS = "enterobacteriaceae";

  private static final Set<String> ENTERIC_GENERA =
      Set.of(
          ENTERICS,
          "escherichia",
          "shigella",
          "klebsiella",
          "enterobacter",
          "citrobacter",
          "salmonella",
          "cronobacter",
          "raoultella",
          "trabulsiella",
          "kluyvera",
          "leclercia");

  /** On each line the older genus, and then those that were taken from it. */
  private static final String TABLE =
      """
      actinomyces schaalia gleimia pauljensenia winkia bowdeniella buchananella boudabousia
      atopobium fannyhessea lancefieldella
      bacillus peribacillus cytobacillus mesobacillus neobacillus metabacillus alkalihalobacillus
      bacillus priestia niallia
      bacteroides phocaeicola
      burkholderia paraburkholderia caballeronia
      lactobacillus acetilactobacillus agrilactobacillus amylolactobacillus apilactobacillus
      lactobacillus bombilactobacillus companilactobacillus dellaglioa fructilactobacillus
      lactobacillus furfurilactobacillus holzapfelia lacticaseibacillus lactiplantibacillus
      lactobacillus lapidilactobacillus latilactobacillus lentilactobacillus levilactobacillus
      lactobacillus ligilactobacillus limosilactobacillus liquorilactobacillus loigolactobacillus
      lactobacillus paucilactobacillus schleiferilactobacillus secundilactobacillus
      methylobacterium methylorubrum
      mycobacterium mycolicibacterium mycolicibacter mycolicibacillus mycobacteroides
      mycoplasma metamycoplasma mycoplasmoides mesomycoplasma mycoplasmopsis malacoplasma
      prevotella segatella hoylesella leyella palleniella hallella xylanibacter alloprevotella
      propionibacterium cutibacterium acidipropionibacterium pseudopropionibacterium arachnia
      pseudomonas stutzerimonas halopseudomonas
      roseburia agathobacter
      ruminococcus mediterraneibacter
      staphylococcus mammaliicoccus
      """;

  private static final Map<String, String> OLDER = read();

  private GenusSplits() {}

  private static Map<String, String> read() {
    Map<String, String> older = new HashMap<>();
    TABLE
        .lines()
        .map(line -> List.of(line.split(" ", -1)))
        .forEach(names -> names.stream().skip(1).forEach(name -> older.put(name, names.get(0))));
    return older;
  }

  static boolean isSplitOff(String genus) {
    return OLDER.containsKey(genus);
  }

  /** The name that every database can give to this genus. */
  static String undo(String genus) {
    return ENTERIC_GENERA.contains(genus) ? ENTERICS : OLDER.getOrDefault(genus, genus);
  }
}
