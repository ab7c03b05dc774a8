/** Results as JSON, CSV and HTML, and the folder that holds them. */
@NullMarked
package org.bimm.report;

import org.jspecify.annotations.NullMarked;
