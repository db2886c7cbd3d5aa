/** IP addresses and prefixes as plain values: one type for both families, with no name lookups. */
@NullMarked
package org.pdolsr.ip;

import org.jspecify.annotations.NullMarked;
