/**
 * Shared-key authentication, after RFC 8967. Each datagram ends with its sender's index, a counter and a MAC. The MAC
 * shows that a holder of the key sent it, and the counter that it is not a copy. An index is random for each run, and
 * is believed only once its owner has answered a challenge, so no clock and no stored state are needed.
 *
 * <p>It stands between the sockets and the core, and like the core it has no I/O but for reading the keys.
 */
@NullMarked
package org.pdolsr.auth;

import org.jspecify.annotations.NullMarked;
