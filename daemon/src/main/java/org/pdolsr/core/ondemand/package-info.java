/**
 * MR-LBSR: routes over one-way links, found when they are needed. A source floods a request and collects the loops by
 * which it returns. A loop through the destination gives both directions, and packets carry it as their route.
 *
 * <p>{@link org.pdolsr.core.ondemand.OnDemand} is a sibling of the OLSR router, and like it has no I/O.
 */
@NullMarked
package org.pdolsr.core.ondemand;

import org.jspecify.annotations.NullMarked;
