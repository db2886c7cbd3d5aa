package org.pdolsr.kernel.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelException;

/** The kernel's nexthop objects, and the routes that use them. Linux has had these since 5.3. */
public record Nexthops(NetlinkSocket socket, BiFunction<Nexthop.Gateway, Integer, Voucher> vouchers) {
    /** A route for a moment, without which the kernel may refuse an IPv6 gateway. {@code ChangeBatch} explains. */
    public record Voucher(NetlinkRequest creation, NetlinkRequest deletion) {}

    /**
     * A route by a nexthop object.
     *
     * @param source for the host's own packets, or null to let the kernel choose
     */
    public record Route(
            int table,
            Prefix destination,
            int metric,
            int protocol,
            int nexthopId,
            @Nullable Address source) {}

    /** The objects that carry a protocol's number. */
    public List<Nexthop> list(int protocol) throws IOException {
        NetlinkRequest request = new NetlinkRequest(Nexthop.RTM_GETNEXTHOP, 0, Libc.struct(Nexthop.NHMSG_BYTES));
        return socket.dump(request, "list nexthop objects", message -> Nexthop.decode(message, protocol));
    }

    public void replace(Nexthop nexthop, int protocol) throws IOException {
        try {
            socket.order(nexthop.replacement(protocol), "make a nexthop object");
        } catch (KernelException e) {
            if (e.errno() != Errno.EINVAL
                    || !(nexthop instanceof Nexthop.Gateway gateway
                            && gateway.address().family() == Family.IPV6)) {
                throw e;
            }
            Voucher voucher = vouchers.apply(gateway, protocol);
            if (socket.execute(List.of(voucher.creation(), nexthop.replacement(protocol), voucher.deletion()))
                    .containsKey(1)) {
                throw e;
            }
        }
    }

    /** Deletes objects, and with them the routes that use them. That one is already gone is no error. */
    public void delete(List<Integer> ids) throws IOException {
        socket.execute(ids.stream()
                .map(id -> new NetlinkRequest(Nexthop.RTM_DELNEXTHOP, 0, Libc.struct(Nexthop.NHMSG_BYTES))
                        .u32(Nexthop.NHA_ID, id))
                .toList());
    }

    /** A protocol's routes by nexthop objects, in all tables. */
    public List<Route> routes(Family family, int protocol) throws IOException {
        ByteBuffer header = RouteMessage.header(family).put(RouteMessage.PROTOCOL_FIELD, (byte) protocol);
        return socket.dump(new NetlinkRequest(RouteMessage.RTM_GETROUTE, 0, header), "list routes", message -> {
            Attributes attributes = message.attributes(RouteMessage.RTMSG_BYTES);
            int id = attributes.u32(RouteMessage.RTA_NH_ID, 0);
            Address source = attributes.address(RouteMessage.RTA_PREFSRC, family);
            return id == 0
                    ? null
                    : RouteMessage.decode(message, family).stream()
                            .filter(route -> route.protocol() == protocol)
                            .map(route ->
                                    new Route(route.table(), route.destination(), route.metric(), protocol, id, source))
                            .findFirst()
                            .orElse(null);
        });
    }

    /** Adds a route, or atomically replaces the one with the same table, destination and metric. */
    public void replace(Route route) throws IOException {
        ByteBuffer header = RouteMessage.header(route.destination().network().family())
                .put(RouteMessage.DESTINATION_LENGTH_FIELD, (byte)
                        route.destination().length())
                .put(RouteMessage.PROTOCOL_FIELD, (byte) route.protocol())
                .put(RouteMessage.TYPE_FIELD, (byte) RouteMessage.RTN_UNICAST);
        int flags = NetlinkMessage.NLM_F_CREATE | NetlinkMessage.NLM_F_REPLACE;
        NetlinkRequest request = new NetlinkRequest(RouteMessage.RTM_NEWROUTE, flags, header)
                .u32(RouteMessage.RTA_TABLE, route.table())
                .bytes(RouteMessage.RTA_DST, route.destination().network().bytes())
                .u32(RouteMessage.RTA_PRIORITY, route.metric())
                .u32(RouteMessage.RTA_NH_ID, route.nexthopId());
        if (route.source() != null) {
            request.bytes(RouteMessage.RTA_PREFSRC, route.source().bytes());
        }
        socket.order(request, "add a route by a nexthop group");
    }
}
