/**
 * The typed outputs of a BIMM fit. Each says how it appears in JSON, text and HTML. Not part of the API.
 */
@NullMarked
package org.bimm.sampler.internal.summary;

import org.jspecify.annotations.NullMarked;
