package org.taxamix.app.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.taxamix.app.json.ModelSource;
import org.taxamix.core.FitResult;
import org.taxamix.core.Fitter;
import org.taxamix.core.Model;
import org.taxamix.core.ParentType;
import org.taxamix.core.data.CountTable;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;
import picocli.CommandLine.Option;

/** The options of a fit for sub-types. */
final class WithinOptions {
  @Option(
      names = "--within",
      paramLabel = "CLUSTER",
      description = "Find sub-types among the samples that --model gives to this type.")
  @Nullable String cluster;

  @Option(names = "--model", paramLabel = "FILE", description = "For --within. " + Flags.MODEL)
  @Nullable Path modelFile;

  /** The samples to fit, and how the fit is marked as theirs. */
  record Scope(CountTable table, List<String> notes, UnaryOperator<FitResult> mark) {}

  /** Reads the model at once, so that a wrong one is told before any table is read. */
  Function<CountTable, Scope> scope(Path out) {
    if (cluster == null && modelFile == null) {
      return table -> new Scope(table, List.of(), fit -> fit);
    }
    if (cluster == null || modelFile == null) {
      throw new InputException("--within names a type of --model. Give both.");
    }
    if (modelFile
        .toAbsolutePath()
        .normalize()
        .equals(out.resolve("model.json").toAbsolutePath().normalize())) {
      throw new InputException(
          "The sub-types would overwrite " + modelFile + ". Give --out another folder.");
    }
    Model model = ModelSource.read(modelFile);
    ParentType parent = new ParentType(model, cluster);
    String type = Names.quote(cluster);
    String modelName = String.valueOf(modelFile.getFileName());
    return table -> {
      CountTable members = parent.members(table);
      List<String> notes = new ArrayList<>(model.notesOn(table));
      notes.add("%d of %d samples are of type %s.".formatted(members.size(), table.size(), type));
      if (members.size() < Fitter.MIN_SAMPLES) {
        throw new InputException(
            String.join(" ", notes)
                + " That is too few for sub-types; 'taxamix score' shows what they are.");
      }
      return new Scope(members, notes, fit -> parent.asSubTypes(fit, modelName));
    };
  }
}
