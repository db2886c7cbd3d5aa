/** The program behind {@code tests/bench}. Each scenario measures, and writes a report; none asserts. */
@NullMarked
package org.pdolsr.bench;

import org.jspecify.annotations.NullMarked;
