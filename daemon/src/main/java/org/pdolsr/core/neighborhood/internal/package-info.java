/**
 * What is measured of a link beyond RFC 3626: its rate, its round trip and its record of failures.
 */
@NullMarked
package org.pdolsr.core.neighborhood.internal;

import org.jspecify.annotations.NullMarked;
