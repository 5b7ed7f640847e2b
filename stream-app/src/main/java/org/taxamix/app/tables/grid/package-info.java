/**
 * Turns bytes into rows of cells: compression, encodings, separators, workbooks and the ways of
 * writing a number. Knows nothing of samples or taxa.
 */
package org.taxamix.app.tables.grid;
