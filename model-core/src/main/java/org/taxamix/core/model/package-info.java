/** Options and results of fitting and scoring. Part of the supported API. */
package org.taxamix.core.model;
