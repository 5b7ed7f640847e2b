/** Submits the tables that a pipeline writes into a folder, each once it is finished. */
package org.taxamix.app.watch;
