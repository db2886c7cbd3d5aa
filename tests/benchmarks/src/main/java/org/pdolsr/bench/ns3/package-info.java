/**
 * Runs the protocol core as the routing protocol of ns-3 nodes. ns-3 is a child process, built from tests/ns3. It stops
 * at each event of a node until this side has answered, so a run depends on its seed alone.
 */
@NullMarked
package org.pdolsr.bench.ns3;

import org.jspecify.annotations.NullMarked;
