package org.taxamix.app.stream.cohort;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.stream.task.ModelCatalog;
import org.taxamix.app.stream.task.Outlet;
import org.taxamix.app.stream.task.Surroundings;

/** What the cohorts of one task share. */
record Workplace(
    Surroundings around,
    RefitPool refits,
    ModelCatalog catalog,
    Outlet outlet,
    KeyValueStore<Bytes, byte[]> state,
    KeyValueStore<Bytes, byte[]> window) {}
