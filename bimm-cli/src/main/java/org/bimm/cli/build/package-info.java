/** A step of the build that shortens the start of {@code bimm.jar}. It is not itself in that jar. */
@NullMarked
package org.bimm.cli.build;

import org.jspecify.annotations.NullMarked;
