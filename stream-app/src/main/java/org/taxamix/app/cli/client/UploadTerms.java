package org.taxamix.app.cli.client;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.settings.IfKnown;

/**
 * What the sender says of an upload, if anything.
 *
 * @param run of samples that name none
 */
public record UploadTerms(@Nullable String run, @Nullable IfKnown ifKnown) {
  public static final UploadTerms NONE = new UploadTerms(null, null);

  /** To follow another parameter. */
  String query() {
    return (run == null ? "" : "&run=" + ServiceClient.segment(run))
        + (ifKnown == null ? "" : "&ifKnown=" + ifKnown);
  }

  /** The same with the values of {@code --column}, for a sheet that the service reads. */
  String query(List<String> columns) {
    return columns.stream()
        .map(column -> "&column=" + ServiceClient.segment(column))
        .collect(Collectors.joining("", query(), ""));
  }
}
