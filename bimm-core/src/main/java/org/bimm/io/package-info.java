/** Reads trials from the files that people have. */
@NullMarked
package org.bimm.io;

import org.jspecify.annotations.NullMarked;
