package org.pdolsr.core.wire;

import java.util.List;
import java.util.Optional;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** An HNA (RFC 3626 §12.1): networks that the originator is a gateway to. */
public record Hna(List<Network> networks) implements Body {
    /** A pair as it was sent, which need not be a proper prefix. */
    public record Network(Address address, Address netmask) {
        public static Network of(Prefix prefix) {
            return new Network(prefix.network(), prefix.netmask());
        }

        /**
         * The prefix, with host bits cleared. Only the mask's leading ones count, because olsrd's smart gateways keep
         * their speeds in its later bytes. Like olsrd, this refuses a mask with a gap in its first partial byte.
         */
        public Optional<Prefix> prefix() {
            int length = 0;
            for (byte maskByte : netmask.bytes()) {
                int zeros = ~maskByte & 0xFF;
                if ((zeros & (zeros + 1)) != 0) {
                    return Optional.empty();
                }
                length += Byte.SIZE - Integer.bitCount(zeros);
                if (zeros != 0) {
                    break;
                }
            }
            return Optional.of(Prefix.around(address, length));
        }
    }
}
