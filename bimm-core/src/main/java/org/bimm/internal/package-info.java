/** Small numerical and text helpers shared by the modules. Not part of the API. */
@NullMarked
package org.bimm.internal;

import org.jspecify.annotations.NullMarked;
