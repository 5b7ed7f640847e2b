/** Count tables, the input of every fit and score. Part of the supported API. */
package org.taxamix.core.data;
