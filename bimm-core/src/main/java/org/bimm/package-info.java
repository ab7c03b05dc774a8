/** What every other package shares: the two ways to fail, and how work is spread over threads. */
@NullMarked
package org.bimm;

import org.jspecify.annotations.NullMarked;
