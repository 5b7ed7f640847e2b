package org.taxamix.app.service.store;

import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.kafka.records.Rewrite;
import org.taxamix.app.service.kafka.records.Topics;

/** A task's part in a purge: it writes entries again, so that their changelog can be cut. */
public final class StoreRewrite {
  /** No store has this key. */
  private static final Bytes UNUSED = Bytes.wrap(new byte[] {0});

  private StoreRewrite() {}

  /** Does nothing unless the request is for the changelog of one of these stores. */
  public static void carryOut(
      Rewrite request, ProcessorContext<?, ?> context, Topics topics, List<String> stores) {
    for (String name : stores) {
      if (topics.changelog(name).equals(request.topic())) {
        KeyValueStore<Bytes, byte[]> store = context.getStateStore(name);
        // An empty store's checkpoint would lie before the cut, and Streams would call it corrupt.
        store.put(UNUSED, null);
        for (byte[] key : request.keys()) {
          byte[] value = store.get(Bytes.wrap(key));
          if (value != null) {
            store.put(Bytes.wrap(key), value);
          }
        }
      }
    }
  }
}
