/**
 * The protocol, without I/O. {@link org.pdolsr.core.Router} takes events and a monotonic time, and gives back packets,
 * wanted routes and its next deadline. It has no socket, thread or clock, and no randomness but the generator that it
 * is given, so the same code runs in the daemon and, hundreds of nodes at a time, in virtual time.
 *
 * <pre>
 *   datagram -> Receiver -> neighborhood --+--> routing --> load --> wanted routes
 *                   |   \-> topology ------+
 *                   |                      |
 *                   +--- relayed ---> Outbox <--- HelloAnnouncer, TopologyAnnouncer, ViewAnnouncer,
 *                                                     Repeater, Prober, Synchronizer, ViewListener
 * </pre>
 */
@NullMarked
package org.pdolsr.core;

import org.jspecify.annotations.NullMarked;
