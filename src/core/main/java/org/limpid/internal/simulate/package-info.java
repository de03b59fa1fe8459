/** Trials with a known answer: simulated specimens and cameras, and figures of merit. */
package org.limpid.internal.simulate;
