/**
 * The stages that a BIMM method joins: a {@link org.bimm.stage.Model}, an {@link org.bimm.stage.Imputation}, a {@link
 * org.bimm.stage.Refit}, a {@link org.bimm.stage.Pooling} and an {@link org.bimm.stage.IntervalRule}. Many threads share one instance
 * of a stage, so it must keep no state.
 */
@NullMarked
package org.bimm.stage;

import org.jspecify.annotations.NullMarked;
