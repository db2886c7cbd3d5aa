package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;

/** An entry of the kernel's ARP or neighbour cache. */
public record KernelNeighbor(int linkIndex, Address address, int state) {
    static final int NDMSG_BYTES = 12;
    static final int NDA_IFINDEX = 8;
    static final int NUD_REACHABLE = 0x02;
    static final int NUD_STALE = 0x04;

    /** NUD_INCOMPLETE, NUD_DELAY, NUD_PROBE and NUD_FAILED. */
    private static final int IN_DOUBT = 0x39;

    private static final int NDA_DST = 1;
    private static final int NDA_LLADDR = 2;

    /**
     * Whether the kernel needs the entry and is unsure of it: resolution is about to start, is under way, or has
     * failed.
     */
    public boolean isInDoubt() {
        return (state & IN_DOUBT) != 0;
    }

    static @Nullable KernelNeighbor decode(NetlinkMessage message, Family family) throws IOException {
        Address address = message.attributes(NDMSG_BYTES).address(NDA_DST, family);
        return address == null
                ? null
                : new KernelNeighbor(
                        message.payload().getInt(4),
                        address,
                        Short.toUnsignedInt(message.payload().getShort(8)));
    }

    NetlinkRequest request(int flags, MacAddress mac) {
        ByteBuffer header = RouteNetlink.header(NDMSG_BYTES, address.family())
                .putInt(4, linkIndex)
                .putShort(8, (short) state);
        return new NetlinkRequest(RouteNetlink.RTM_NEWNEIGH, flags, header)
                .bytes(NDA_DST, address.bytes())
                .bytes(NDA_LLADDR, mac.bytes());
    }
}
