package org.taxamix.app.cli;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.taxamix.app.service.Preflight;
import org.taxamix.app.settings.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A look at the surroundings before the service starts in them. */
@Command(
    name = "check",
    sortOptions = false,
    description =
        "Report on what serve would meet with the same options, and change nothing. Exits with 1 if something fails.",
    footer = {"", "Example:", "  taxamix check --bootstrap-servers localhost:9092"})
final class CheckCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ServiceOptions options;

  @Override
  public Integer call() throws InterruptedException {
    List<Preflight.Finding> findings = Preflight.of(new Settings(options.gather()));
    for (Preflight.Finding finding : findings) {
      spec.commandLine()
          .getOut()
          .printf(
              "%-12s %-8s %s%n",
              finding.area(), finding.level().name().toLowerCase(Locale.ROOT), finding.detail());
    }
    return findings.stream().anyMatch(finding -> finding.level() == Preflight.Level.FAILED) ? 1 : 0;
  }
}
