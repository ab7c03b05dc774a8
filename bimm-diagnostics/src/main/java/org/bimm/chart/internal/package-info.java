/** Figures in one colour-blind-safe style, as PNG and PDF. Not part of the API: reports write them. */
@NullMarked
package org.bimm.chart.internal;

import org.jspecify.annotations.NullMarked;
