/**
 * Reads the count tables of the field's pipelines, and writes TSV.
 *
 * <p>{@link org.taxamix.app.tables.Tables} is the way in. Each format's reader fills a {@code
 * Draft} with the features and values as the file has them; {@code Naming} decides which taxon each
 * feature is, {@code Scale} turns values into reads, and {@code Merger} joins the files.
 */
package org.taxamix.app.tables;
