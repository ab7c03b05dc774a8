/** Reads trials from the files that people have, and records where they came from. */
@NullMarked
package org.bimm.io;

import org.jspecify.annotations.NullMarked;
