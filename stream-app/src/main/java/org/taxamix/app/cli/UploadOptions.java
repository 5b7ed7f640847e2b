package org.taxamix.app.cli;

import org.jspecify.annotations.Nullable;
import org.taxamix.app.cli.client.UploadTerms;
import org.taxamix.app.settings.IfKnown;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Option;

/** The options of the commands that store samples. */
final class UploadOptions {
  @Option(
      names = "--run",
      paramLabel = "ID",
      description = "The run of samples whose sheet names none.")
  @Nullable String run;

  @Option(
      names = "--if-known",
      paramLabel = "replace|refuse|keep-both",
      description =
          "For a known id with other counts: replace them (default), store nothing, or store the new sample as ID.RUN.")
  @Nullable String ifKnown;

  UploadTerms terms() {
    String given = ifKnown;
    return new UploadTerms(
        run == null ? null : Names.id("run id", run),
        given == null ? null : Flags.parse("--if-known", () -> IfKnown.parse(given)));
  }
}
