package org.pdolsr.kernel.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** A nexthop object (linux/nexthop.h), which routes refer to by its number. */
public sealed interface Nexthop {
    int RTM_NEWNEXTHOP = 104;
    int RTM_DELNEXTHOP = 105;
    int RTM_GETNEXTHOP = 106;

    int NHA_ID = 1;
    int NHA_GROUP = 2;
    int NHA_GROUP_TYPE = 3;
    int NHA_OIF = 5;
    int NHA_GATEWAY = 6;
    int NHA_RES_GROUP = 12;
    int NHA_RES_GROUP_BUCKETS = 1;
    int NHA_RES_GROUP_IDLE_TIMER = 2;
    int NEXTHOP_GRP_TYPE_RES = 1;
    int RTNH_F_ONLINK = 4;

    int NHMSG_BYTES = 8;
    int PROTOCOL_FIELD = 2;
    int FLAGS_FIELD = 4;
    int MEMBER_BYTES = 8;

    int id();

    /** The request that makes it, or that changes the one with its number. */
    NetlinkRequest replacement(int protocol);

    /** A neighbour, which need not be in any subnet of the interface. */
    record Gateway(int id, Address address, int linkIndex) implements Nexthop {
        @Override
        public NetlinkRequest replacement(int protocol) {
            ByteBuffer header = Libc.struct(NHMSG_BYTES)
                    .put(0, (byte) Libc.domain(address.family()))
                    .putInt(FLAGS_FIELD, RTNH_F_ONLINK);
            return request(header, id, protocol).u32(NHA_OIF, linkIndex).bytes(NHA_GATEWAY, address.bytes());
        }
    }

    /**
     * A resilient group. The kernel hashes each flow to a bucket, and gives a bucket to another member only once it has
     * been idle. So a change of weights moves no flow that is being forwarded.
     *
     * @param weights from 1 to 256, by the number of each {@link Gateway}
     */
    record Group(int id, SortedMap<Integer, Integer> weights) implements Nexthop {
        private static final short BUCKETS = 128;

        /** In hundredths of a second. It outlasts TCP's first few retransmission timeouts. */
        private static final int IDLE_CS = 1000;

        @Override
        public NetlinkRequest replacement(int protocol) {
            byte[] bytes = new byte[weights.size() * MEMBER_BYTES];
            ByteBuffer members = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
            weights.forEach((member, weight) ->
                    members.putInt(member).put((byte) (weight - 1)).put(new byte[3]));
            return request(Libc.struct(NHMSG_BYTES), id, protocol)
                    .bytes(NHA_GROUP, bytes)
                    .u16(NHA_GROUP_TYPE, NEXTHOP_GRP_TYPE_RES)
                    .nested(
                            NHA_RES_GROUP,
                            group -> group.u16(NHA_RES_GROUP_BUCKETS, BUCKETS).u32(NHA_RES_GROUP_IDLE_TIMER, IDLE_CS));
        }
    }

    private static NetlinkRequest request(ByteBuffer header, int id, int protocol) {
        int flags = NetlinkMessage.NLM_F_CREATE | NetlinkMessage.NLM_F_REPLACE;
        return new NetlinkRequest(RTM_NEWNEXTHOP, flags, header.put(PROTOCOL_FIELD, (byte) protocol)).u32(NHA_ID, id);
    }

    /** Null for an object of another protocol, or of a kind that we do not make. */
    static @Nullable Nexthop decode(NetlinkMessage message, int protocol) throws IOException {
        Attributes attributes = message.attributes(NHMSG_BYTES);
        if (message.u8(PROTOCOL_FIELD) != protocol) {
            return null;
        }
        int id = attributes.u32(NHA_ID, 0);
        ByteBuffer members = attributes.struct(NHA_GROUP, MEMBER_BYTES);
        if (members != null) {
            SortedMap<Integer, Integer> weights = new TreeMap<>();
            for (int at = 0; members.limit() - at >= MEMBER_BYTES; at += MEMBER_BYTES) {
                weights.put(members.getInt(at), 1 + Byte.toUnsignedInt(members.get(at + Integer.BYTES)));
            }
            return new Group(id, weights);
        }
        Address address =
                attributes.address(NHA_GATEWAY, message.u8(0) == Libc.domain(Family.IPV6) ? Family.IPV6 : Family.IPV4);
        return address == null ? null : new Gateway(id, address, attributes.u32(NHA_OIF, 0));
    }
}
