/**
 * Fits and applies mixtures of logistic normal multinomial models. This package, {@code data} and
 * {@code model} are the supported API; anything under {@code internal} may change in any release.
 */
package org.taxamix.core;
