package org.pdolsr.kernel.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;

/** The layout of {@code struct rtmsg} and its attributes (linux/rtnetlink.h), and how we read them. */
public final class RouteMessage {
    public static final int RTM_NEWROUTE = 24;
    public static final int RTM_DELROUTE = 25;
    public static final int RTM_GETROUTE = 26;

    public static final int DESTINATION_LENGTH_FIELD = 1;
    public static final int TABLE_FIELD = 4;
    public static final int PROTOCOL_FIELD = 5;
    public static final int SCOPE_FIELD = 6;
    public static final int TYPE_FIELD = 7;
    public static final int FLAGS_FIELD = 8;

    public static final int RTA_DST = 1;
    public static final int RTA_SRC = 2;
    public static final int RTA_IIF = 3;
    public static final int RTA_OIF = 4;
    public static final int RTA_GATEWAY = 5;
    public static final int RTA_PRIORITY = 6;
    public static final int RTA_PREFSRC = 7;
    public static final int RTA_MULTIPATH = 9;
    public static final int RTA_TABLE = 15;
    public static final int RTA_VIA = 18;
    public static final int RTA_NH_ID = 30;

    public static final int RTN_UNICAST = 1;
    public static final int RTN_THROW = 9;

    static final int RTMSG_BYTES = 12;
    private static final int RTNEXTHOP_BYTES = 8;
    private static final int RTNH_F_DEAD = 1;
    private static final int RTM_F_CLONED = 0x200;

    private RouteMessage() {}

    public static ByteBuffer header(Family family) {
        return Libc.struct(RTMSG_BYTES).put(0, (byte) Libc.domain(family));
    }

    /**
     * Decodes a route into one {@link KernelRoute} for each path that the kernel uses. The result is empty for a cached
     * path-MTU or redirect entry, which a dump lists as if it were a route. It is also empty for a route of another
     * family, which is what a kernel without IPv6 answers with.
     */
    public static List<KernelRoute> decode(NetlinkMessage message, Family family) throws IOException {
        Attributes attributes = message.attributes(RTMSG_BYTES);
        if (message.u8(0) != Libc.domain(family) || (message.payload().getInt(FLAGS_FIELD) & RTM_F_CLONED) != 0) {
            return List.of();
        }
        int length = message.u8(DESTINATION_LENGTH_FIELD);
        if (length > family.addressBits()) {
            throw new IOException("netlink route with prefix length " + length);
        }
        Prefix destination = Prefix.around(
                Objects.requireNonNullElse(attributes.address(RTA_DST, family), Address.any(family)), length);
        List<KernelRoute.Action> actions = switch (message.u8(TYPE_FIELD)) {
            case RTN_UNICAST -> paths(attributes, family);
            case RTN_THROW -> List.of(new KernelRoute.Throw());
            default -> List.of(new KernelRoute.Other());
        };
        List<KernelRoute> routes = new ArrayList<>(actions.size());
        for (KernelRoute.Action action : actions) {
            routes.add(new KernelRoute(
                    attributes.u32(RTA_TABLE, message.u8(TABLE_FIELD)),
                    destination,
                    attributes.u32(RTA_PRIORITY, 0),
                    message.u8(PROTOCOL_FIELD),
                    action));
        }
        return routes;
    }

    /** The path in the answer to a lookup that did not ask for the matching route. */
    static KernelRoute.Action chosenPath(NetlinkMessage message, Family family) throws IOException {
        Attributes attributes = message.attributes(RTMSG_BYTES);
        return path(attributes, attributes.u32(RTA_OIF, 0), null, family);
    }

    private static List<KernelRoute.Action> paths(Attributes route, Family family) throws IOException {
        Address source = route.address(RTA_PREFSRC, family);
        ByteBuffer multipath = route.struct(RTA_MULTIPATH, RTNEXTHOP_BYTES);
        if (multipath == null) {
            return List.of(path(route, route.u32(RTA_OIF, 0), source, family));
        }
        List<KernelRoute.Action> alive = new ArrayList<>();
        List<KernelRoute.Action> dead = new ArrayList<>();
        for (int at = 0; multipath.limit() - at >= RTNEXTHOP_BYTES; ) {
            int length = Short.toUnsignedInt(multipath.getShort(at));
            if (length < RTNEXTHOP_BYTES || length > multipath.limit() - at) {
                throw new IOException("netlink next hop of " + length + " bytes does not fit its route");
            }
            ByteBuffer hop = multipath.slice(at, length).order(multipath.order());
            ((hop.get(2) & RTNH_F_DEAD) == 0 ? alive : dead)
                    .add(path(Attributes.parse(hop, RTNEXTHOP_BYTES), hop.getInt(4), source, family));
            at += NetlinkMessage.aligned(length);
        }
        return alive.isEmpty() ? dead : alive;
    }

    private static KernelRoute.Action path(Attributes hop, int linkIndex, @Nullable Address source, Family family)
            throws IOException {
        Address gateway = hop.address(RTA_GATEWAY, family);
        // An IPv4 route may have an IPv6 gateway (RFC 8950). It follows a 16-bit family.
        ByteBuffer via = hop.struct(RTA_VIA, Short.BYTES + Family.IPV6.addressBytes());
        if (via != null) {
            gateway = Address.read(Family.IPV6, via.slice(Short.BYTES, Family.IPV6.addressBytes()));
        }
        return gateway == null ? new KernelRoute.Direct(linkIndex) : new KernelRoute.Via(gateway, linkIndex, source);
    }
}
