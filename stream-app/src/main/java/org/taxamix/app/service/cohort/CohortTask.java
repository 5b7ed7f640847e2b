package org.taxamix.app.service.cohort;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.taxamix.app.service.catalog.ModelCatalog;
import org.taxamix.app.service.task.InstanceContext;
import org.taxamix.app.service.task.TopicForwarder;

/** What the cohorts of one task share. */
record CohortTask(
    InstanceContext instance,
    RefitPool refits,
    ModelCatalog catalog,
    TopicForwarder forwarder,
    KeyValueStore<Bytes, byte[]> state,
    KeyValueStore<Bytes, byte[]> window) {}
