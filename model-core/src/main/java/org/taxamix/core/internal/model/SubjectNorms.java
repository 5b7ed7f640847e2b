package org.taxamix.core.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is normal for each subject of a baseline in which subjects repeat.
 *
 * @param salt of the digests that stand for the subjects' ids
 * @param repeated how many subjects the two variances rest on
 * @param visitVariance by taxon: of a visit's centred log-ratio about its subject's mean
 * @param slowVariance by taxon: what a subject's change between two periods has beyond that
 * @param usualWander that of most subjects, for those whose own series is too short to tell
 */
public record SubjectNorms(
    String salt,
    int repeated,
    double[] visitVariance,
    double[] slowVariance,
    double[] usualWander,
    Map<String, Norm> byDigest) {
  private static final int DIGEST_BYTES = 10;

  /**
   * One subject.
   *
   * @param centre its mean centred log-ratios
   * @param rootShares the mean square roots of its shares of the panel's taxa
   * @param wander of those roots, for stretches of 1, 2, 4, ... visits
   */
  public record Norm(int visits, double[] centre, double[] rootShares, double[] wander) {}

  public Optional<Norm> find(@Nullable String subjectId) {
    return Optional.ofNullable(subjectId).map(id -> byDigest.get(digest(salt, id)));
  }

  public static String digest(String salt, String subjectId) {
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256").digest((salt + "/" + subjectId).getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, DIGEST_BYTES);
    } catch (NoSuchAlgorithmException absent) {
      throw new IllegalStateException("Every Java has SHA-256", absent);
    }
  }
}
