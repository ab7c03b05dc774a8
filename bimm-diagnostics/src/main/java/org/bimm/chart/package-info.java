/** Figures in one colour-blind-safe style, as PNG and PDF. */
@NullMarked
package org.bimm.chart;

import org.jspecify.annotations.NullMarked;
