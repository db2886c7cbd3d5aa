/**
 * PD-OLSR: how busy each node is, and which candidate TCP and UDP should therefore take. docs/load-routing.md gives the
 * rules and the reasons for them.
 *
 * <p>Traffic is airtime, in thousandths of the time that passed. It is the one figure that byte counters and a radio's
 * own busy time can both be turned into.
 */
@NullMarked
package org.pdolsr.core.load;

import org.jspecify.annotations.NullMarked;
