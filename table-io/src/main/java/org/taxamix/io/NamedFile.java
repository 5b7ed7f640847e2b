package org.taxamix.io;

/** A file that is in memory, such as an upload. Messages call it by its name. */
public record NamedFile(String name, byte[] content) {}
