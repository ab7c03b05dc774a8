/** What every other package shares: the two ways to fail, the version, and how work is spread over threads. */
@NullMarked
package org.bimm;

import org.jspecify.annotations.NullMarked;
