/**
 * Reads the count tables of the field's pipelines, and writes TSV. Part of the supported API.
 *
 * <pre>{@code
 * CountTable table = Tables.read(List.of(Path.of("table.biom")), ReadOptions.DEFAULTS).table();
 * }</pre>
 */
package org.taxamix.io;
