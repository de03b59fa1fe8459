/** Dictionaries in which images are sparse, and the weights of their coefficients. */
package org.limpid.internal.frame;
