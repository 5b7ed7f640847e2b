package org.taxamix.app.service.kafka.records;

import org.taxamix.app.json.ModelJson;
import org.taxamix.app.settings.Values;
import org.taxamix.avro.CohortCommand;
import org.taxamix.core.data.InputException;
import org.taxamix.io.sample.Names;

/** The actions of the commands topic, and the checks that need no cohort state. */
public final class Commands {
  public static final String PIN = "pin";
  public static final String UNPIN = "unpin";
  public static final String REFIT = "refit";
  public static final String IMPORT = "import";
  public static final String BASELINE = "baseline";

  /** Only over HTTP: the record of the commands topic has no place for a cluster. */
  public static final String NAME = "name";

  private Commands() {}

  /**
   * Returns the command if it is well formed.
   *
   * @throws InputException with the reason if not
   */
  public static CohortCommand checked(CohortCommand command) {
    Names.cohort(command.getCohort());
    command.setAction(Values.oneOf(command.getAction(), PIN, UNPIN, REFIT, IMPORT, BASELINE));
    if (command.getCommandId() != null) {
      Names.id("command id", command.getCommandId());
    }
    if (command.getAction().equals(PIN) && command.getVersion() == null) {
      throw new InputException("A pin needs a version.");
    }
    if (command.getAction().equals(IMPORT)) {
      if (command.getDocument() == null) {
        throw new InputException("An import needs the text of a model.json as its document.");
      }
      command.setDocument(ModelVersions.document(ModelJson.parse(command.getDocument())));
    } else {
      command.setDocument(null);
    }
    return command;
  }
}
