package org.taxamix.app.service.kafka.records;

/**
 * One partition's way through a cohort's kept samples, by id. A pass starts wherever the last one
 * stood, runs to the end, and then from the start to where it began, so that no sample starves when
 * versions come quickly.
 *
 * @param names a hash of the names that the lab gave the version's clusters
 * @param cursor the last id that was scored; empty at the start
 * @param began the cursor when the pass began
 */
public record RescoringPass(
    int version,
    int names,
    long done,
    String cursor,
    String began,
    boolean wrapped,
    boolean finished) {
  /** Comes before the cohort in a key of the store of kept samples. */
  public static final String KIND = "p";

  public static RescoringPass none(int version, int names) {
    return new RescoringPass(version, names, 0, "", "", false, true);
  }

  public RescoringPass restart(int newVersion, int newNames) {
    return new RescoringPass(newVersion, newNames, 0, cursor, cursor, false, false);
  }

  public RescoringPass advance(String to, int scored) {
    return new RescoringPass(version, names, done + scored, to, began, wrapped, false);
  }

  /** After the last sample of a stretch. */
  public RescoringPass turn() {
    return new RescoringPass(version, names, done, "", began, true, wrapped || began.isEmpty());
  }

  public byte[] bytes() {
    return Dated.never(StoredJson.write(this)).bytes();
  }

  public static RescoringPass parse(byte[] value) {
    return StoredJson.read(Dated.parse(value).payload(), RescoringPass.class);
  }
}
