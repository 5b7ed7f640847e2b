/** Single samples: their JSON form, and the rules for ids and dates. Part of the supported API. */
package org.taxamix.io.sample;
