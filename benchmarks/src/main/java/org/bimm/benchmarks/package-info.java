/** JMH benchmarks of the hot loop and of all else that users wait for. */
@NullMarked
package org.bimm.benchmarks;

import org.jspecify.annotations.NullMarked;
