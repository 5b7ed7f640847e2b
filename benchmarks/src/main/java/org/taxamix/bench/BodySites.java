package org.taxamix.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.taxamix.app.json.Json;
import org.taxamix.core.internal.model.ModelContent;
import org.taxamix.core.internal.model.document.ModelWriter;
import org.taxamix.core.model.FitOptions;

/** Fits the model that ships as {@code body-sites}, and writes it among the product's resources. */
public final class BodySites {
  private static final String CREDIT =
      "The model body-sites describes healthy adults of the Human Microbiome Project (Human Microbiome Project Consortium 2012, Nature 486:207-214), from the CC0 data of MicrobeDS.";

  /** Runs of one specimen share this part of their ids. */
  private static final Pattern SPECIMEN = Pattern.compile("SRS\\d+");

  private BodySites() {}

  public static void main(String[] args) throws IOException {
    Labelled hmp = Labelled.cohort("hmp_v35");
    // A technical repeat on both sides of a fold would flatter the calibration.
    Set<String> specimens = new HashSet<>();
    Labelled once = hmp.deeperThan(FitOptions.builder().build().minReads());
    ModelContent fitted =
        once.filter(
                i -> {
                  Matcher specimen = SPECIMEN.matcher(once.table().sampleId(i));
                  return !specimen.find() || specimens.add(specimen.group());
                })
            .fit(FitOptions.builder().labels(hmp.labels()).supervised(true));
    Path file = Places.ROOT.resolve("stream-app/src/main/resources/models/body-sites.json");
    Files.createDirectories(file.getParent());
    Files.writeString(
        file,
        Json.text(ModelWriter.write(fitted.with(fitted.provenance().credited(CREDIT)))) + "\n");
    System.err.println(
        "Wrote "
            + Files.size(file)
            + " bytes from "
            + fitted.provenance().samples()
            + " specimens.");
  }
}
