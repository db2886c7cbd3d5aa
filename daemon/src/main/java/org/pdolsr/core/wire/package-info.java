/**
 * OLSR on the wire: RFC 3626, olsrd's link-quality messages, and the extensions of docs/wire-format.md.
 *
 * <p>Decoding has two layers. {@link org.pdolsr.core.wire.Packet} cuts a datagram into messages whose bodies stay
 * bytes, which is all that relaying needs. {@link org.pdolsr.core.wire.BodyCodec} reads a body into a record.
 */
@NullMarked
package org.pdolsr.core.wire;

import org.jspecify.annotations.NullMarked;
