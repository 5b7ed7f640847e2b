package org.taxamix.app.service.http;

import java.util.List;
import java.util.Map;
import org.taxamix.app.json.Json;

/**
 * What an upload did, or would do, to its cohort.
 *
 * @param replacedIds known ids that get other counts
 * @param deletedIds ids that had been deleted, and come back
 * @param renamed the new id of each sample that is kept beside a known one
 * @param unknownIds rows of a sheet that came alone, and are about no known sample
 */
record Receipt(
    int added,
    int unchanged,
    int updated,
    int lostFacts,
    List<String> replacedIds,
    List<String> deletedIds,
    Map<String, String> renamed,
    List<String> unknownIds) {
  Map<String, Object> document(Upload upload) {
    return Json.object(
        "accepted", added + unchanged + updated + replacedIds.size(),
        "rejected", upload.rejected(),
        "notes", upload.notes(),
        "new", added,
        "unchanged", unchanged,
        "updated", updated,
        "corrected", replacedIds.size(),
        "lostFacts", lostFacts,
        "replacedIds", replacedIds,
        "deletedIds", deletedIds,
        "renamed", renamed,
        "unknownIds", unknownIds);
  }
}
