/** The parts of an assessment that the status pages show. */
@NullMarked
package org.pdolsr.core.load.internal;

import org.jspecify.annotations.NullMarked;
