/** What a route calculation passes on to load routing, beside the table. */
@NullMarked
package org.pdolsr.core.routing.internal;

import org.jspecify.annotations.NullMarked;
