package org.taxamix.app.service.kafka.records;

/**
 * A message to a scoring task that is not a new sample. It goes on the rerouted topic, which only
 * the service writes. {@link InstructionCodec} has their bytes.
 */
public sealed interface Instruction
    permits Instruction.Keep, Instruction.Delete, Instruction.UpdateFacts, DeletionRule, Rewrite {
  /** Calls the handler's method for this kind. */
  void passTo(Handler handler);

  /** A method for each kind, so that the compiler finds one that is not handled. */
  interface Handler {
    void keep(Keep instruction);

    void delete(Delete instruction);

    void updateFacts(UpdateFacts instruction);

    void apply(DeletionRule instruction);

    void rewrite(Rewrite instruction);
  }

  /** Keep this sample if the first release accepted it. */
  record Keep(byte[] encoded, long order) implements Instruction {
    @Override
    public void passTo(Handler handler) {
      handler.keep(this);
    }
  }

  /** Delete this sample, whatever it is now. */
  record Delete(String cohort, String sampleId) implements Instruction {
    @Override
    public void passTo(Handler handler) {
      handler.delete(this);
    }
  }

  /** Give a kept sample the facts of this one, which has no counts. */
  record UpdateFacts(byte[] encoded) implements Instruction {
    @Override
    public void passTo(Handler handler) {
      handler.updateFacts(this);
    }
  }
}
