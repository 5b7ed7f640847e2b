#!/usr/bin/env python3
"""Prints each run's verdict as it comes, until ten seconds pass without one.

Usage: consume_runs.py BOOTSTRAP_SERVERS
Needs confluent-kafka and avro. A later report on a run replaces the earlier one.
"""

import io
import sys
from pathlib import Path

import avro.io
import avro.schema
from confluent_kafka import Consumer

SCHEMA = Path(__file__).resolve().parent.parent / "schemas/src/main/resources/avro/RunReport.avsc"
# Single-object encoding starts with a marker and the schema's fingerprint.
HEADER_BYTES = 10

reader = avro.io.DatumReader(avro.schema.parse(SCHEMA.read_text(encoding="utf-8")))
consumer = Consumer({"bootstrap.servers": sys.argv[1], "group.id": "runs-example", "auto.offset.reset": "earliest"})
consumer.subscribe(["taxamix.runs"])
while (record := consumer.poll(10)) is not None:
    if record.error():
        sys.exit(str(record.error()))
    if record.value() is None:
        print(record.key().decode(), "deleted", sep="\t")
        continue
    report = reader.read(avro.io.BinaryDecoder(io.BytesIO(record.value()[HEADER_BYTES:])))
    print(record.key().decode(), report["verdict"], " ".join(report["reasons"]), sep="\t")
consumer.close()
