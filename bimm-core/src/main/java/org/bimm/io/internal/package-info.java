/** File formats: tables in, JSON and CSV out. Not part of the API. */
@NullMarked
package org.bimm.io.internal;

import org.jspecify.annotations.NullMarked;
