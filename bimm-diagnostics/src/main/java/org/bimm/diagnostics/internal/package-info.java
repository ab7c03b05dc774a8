/** What the readers of other programs' draws share. Not part of the API. */
@NullMarked
package org.bimm.diagnostics.internal;

import org.jspecify.annotations.NullMarked;
