package org.pdolsr.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.kernel.internal.Attributes;
import org.pdolsr.kernel.internal.Errno;
import org.pdolsr.kernel.internal.KernelWire;
import org.pdolsr.kernel.internal.Libc;
import org.pdolsr.kernel.internal.LinkNote;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.NetlinkSocket;
import org.pdolsr.kernel.internal.Nexthops;
import org.pdolsr.kernel.internal.RouteMessage;

/** A connection to rtnetlink(7), in the network namespace of the thread that opened it. */
public final class RouteNetlink implements RoutingTables, Closeable {
    static final int RTM_GETLINK = 18;
    static final int RTM_SETLINK = 19;
    static final int RTM_NEWADDR = 20;
    static final int RTM_DELADDR = 21;
    static final int RTM_GETADDR = 22;
    static final int RTM_NEWNEIGH = 28;
    static final int RTM_GETNEIGH = 30;
    static final int RTM_NEWRULE = 32;
    static final int RTM_DELRULE = 33;
    static final int RTM_GETRULE = 34;
    private static final int RTM_GETSTATS = 94;

    private static final int IF_STATS_MSG_BYTES = 12;
    private static final int IFLA_STATS_LINK_64 = 1;

    private final NetlinkSocket socket;

    public RouteNetlink() throws IOException {
        KernelWire wire = new KernelWire(NetlinkSocket.NETLINK_ROUTE, 0);
        wire.filterDumps();
        socket = new NetlinkSocket(wire);
    }

    /** Every rtnetlink header starts with the address family. */
    static ByteBuffer header(int bytes, Family family) {
        return Libc.struct(bytes).put(0, (byte) Libc.domain(family));
    }

    public List<KernelLink> links() throws IOException {
        NetlinkRequest request = new NetlinkRequest(RTM_GETLINK, 0, Libc.struct(KernelLink.IFINFOMSG_BYTES));
        return socket.dump(request, "list interfaces", KernelLink::decode);
    }

    /** One interface, or nothing if it is gone. Unlike {@link #links}, this costs the same however many there are. */
    public Optional<KernelLink> link(int linkIndex) throws IOException {
        try {
            return Optional.of(readLink(linkIndex, KernelLink::decode));
        } catch (KernelException e) {
            if (e.errno() != Errno.ENODEV) {
                throw e;
            }
            return Optional.empty();
        }
    }

    /** The counters of one interface, or nothing if it is gone. They cost the kernel far less than {@link #link}. */
    public Optional<KernelLink.Counters> counters(int linkIndex) throws IOException {
        ByteBuffer header =
                Libc.struct(IF_STATS_MSG_BYTES).putInt(4, linkIndex).putInt(8, 1 << (IFLA_STATS_LINK_64 - 1));
        try {
            return Optional.of(socket.fetch(
                    new NetlinkRequest(RTM_GETSTATS, 0, header),
                    "read the interface's counters",
                    message -> KernelLink.Counters.decode(message.attributes(IF_STATS_MSG_BYTES), IFLA_STATS_LINK_64)));
        } catch (KernelException e) {
            // The interface is gone, or this is QEMU's user mode, which does not pass the request on.
            return link(linkIndex).map(KernelLink::counters);
        }
    }

    private <T> T readLink(int linkIndex, NetlinkSocket.Decoder<T> decoder) throws IOException {
        ByteBuffer header = Libc.struct(KernelLink.IFINFOMSG_BYTES).putInt(4, linkIndex);
        return socket.fetch(new NetlinkRequest(RTM_GETLINK, 0, header), "read the interface", decoder);
    }

    /** Switches an interface on or off. */
    public void setUp(int linkIndex, boolean up) throws IOException {
        ByteBuffer header = Libc.struct(KernelLink.IFINFOMSG_BYTES)
                .putInt(4, linkIndex)
                .putInt(8, up ? KernelLink.IFF_UP : 0)
                .putInt(12, KernelLink.IFF_UP);
        socket.order(new NetlinkRequest(RTM_SETLINK, 0, header), "switch the interface " + (up ? "on" : "off"));
    }

    public LinkNote note(int linkIndex) throws IOException {
        return readLink(linkIndex, message -> {
            Attributes attributes = message.attributes(KernelLink.IFINFOMSG_BYTES);
            return new LinkNote(
                    attributes.string(LinkNote.IFLA_IFALIAS), attributes.u32(LinkNote.IFLA_CARRIER_CHANGES, 0));
        });
    }

    public void setAlias(int linkIndex, String alias) throws IOException {
        ByteBuffer header = Libc.struct(KernelLink.IFINFOMSG_BYTES).putInt(4, linkIndex);
        socket.order(new NetlinkRequest(RTM_SETLINK, 0, header).string(LinkNote.IFLA_IFALIAS, alias), "set the alias");
    }

    public void setMtu(int linkIndex, int mtuBytes) throws IOException {
        ByteBuffer header = Libc.struct(KernelLink.IFINFOMSG_BYTES).putInt(4, linkIndex);
        socket.order(new NetlinkRequest(RTM_SETLINK, 0, header).u32(KernelLink.IFLA_MTU, mtuBytes), "set the MTU");
    }

    /**
     * Adds an address to an interface, unless it is there already. No broadcast address is set, because a neighbour
     * outside the subnet would not hear packets sent to it.
     */
    public void addAddress(int linkIndex, HostAddress address) throws IOException {
        int flags = NetlinkMessage.NLM_F_CREATE | NetlinkMessage.NLM_F_REPLACE;
        socket.order(KernelAddress.request(RTM_NEWADDR, flags, linkIndex, address), "add the address " + address);
    }

    /** Deletes an address from an interface. It is no error if the address is already gone. */
    public void deleteAddress(int linkIndex, HostAddress address) throws IOException {
        try {
            socket.order(KernelAddress.request(RTM_DELADDR, 0, linkIndex, address), "delete the address " + address);
        } catch (KernelException e) {
            if (e.errno() != Errno.EADDRNOTAVAIL) {
                throw e;
            }
        }
    }

    /** The addresses of all interfaces, primary ones first. */
    public List<KernelAddress> addresses(Family family) throws IOException {
        NetlinkRequest request = new NetlinkRequest(RTM_GETADDR, 0, header(KernelAddress.IFADDRMSG_BYTES, family));
        return socket.dump(request, "list addresses", message -> KernelAddress.decode(message, family));
    }

    /**
     * The IPv6 addresses that {@link #addresses} leaves out because they are tentative, duplicate or temporary. They
     * serve only to explain why an interface has no usable address, so this opens a connection just for the one dump.
     */
    public static List<KernelAddress> unfitAddresses() throws IOException {
        NetlinkRequest request = new NetlinkRequest(RTM_GETADDR, 0, header(KernelAddress.IFADDRMSG_BYTES, Family.IPV6));
        try (NetlinkSocket own = new NetlinkSocket(NetlinkSocket.NETLINK_ROUTE, 0)) {
            return own
                    .dump(request, "list addresses", message -> KernelAddress.decodeAny(message, Family.IPV6))
                    .stream()
                    .filter(KernelAddress::isUnfit)
                    .toList();
        }
    }

    public List<KernelNeighbor> neighbors(Family family) throws IOException {
        return neighbors(family, 0);
    }

    /** The entries of one interface, which the kernel picks out. Index 0 stands for all. */
    public List<KernelNeighbor> neighbors(Family family, int linkIndex) throws IOException {
        NetlinkRequest request = new NetlinkRequest(RTM_GETNEIGH, 0, header(KernelNeighbor.NDMSG_BYTES, family))
                .u32(KernelNeighbor.NDA_IFINDEX, linkIndex);
        return socket.dump(request, "list neighbors", message -> KernelNeighbor.decode(message, family));
    }

    /** Marks an entry of the neighbour cache as reachable. */
    public void confirmNeighbor(int linkIndex, Address address, MacAddress mac) throws IOException {
        socket.order(
                new KernelNeighbor(linkIndex, address, KernelNeighbor.NUD_REACHABLE)
                        .request(NetlinkMessage.NLM_F_REPLACE, mac),
                "confirm the neighbor " + address);
    }

    /** Adds an entry that the kernel can use at once, and is free to evict. */
    public void offerNeighbor(int linkIndex, Address address, MacAddress mac) throws IOException {
        int flags = NetlinkMessage.NLM_F_CREATE | NetlinkMessage.NLM_F_EXCL;
        socket.order(
                new KernelNeighbor(linkIndex, address, KernelNeighbor.NUD_STALE).request(flags, mac),
                "add the neighbor " + address);
    }

    @Override
    public List<KernelRoute> routes(Family family) throws IOException {
        List<KernelRoute> routes = new ArrayList<>();
        forEachRoute(family, ANY, ANY, routes::add);
        return routes;
    }

    @Override
    public void forEachRoute(Family family, int table, int protocol, Consumer<KernelRoute> action) throws IOException {
        ByteBuffer header = RouteMessage.header(family).put(RouteMessage.PROTOCOL_FIELD, (byte) protocol);
        try {
            socket.stream(
                    new NetlinkRequest(RouteMessage.RTM_GETROUTE, 0, header).u32(RouteMessage.RTA_TABLE, table),
                    "list routes",
                    message -> RouteMessage.decode(message, family),
                    paths -> paths.forEach(route -> {
                        if (route.isIn(table, protocol)) {
                            action.accept(route);
                        }
                    }));
        } catch (KernelException e) {
            // A table does not exist until it has had a route.
            if (e.errno() != Errno.ENOENT) {
                throw e;
            }
        }
    }

    @Override
    public List<KernelRule> rules(Family family) throws IOException {
        NetlinkRequest request = new NetlinkRequest(RTM_GETRULE, 0, header(KernelRule.FIB_RULE_HDR_BYTES, family));
        return socket.dump(request, "list rules", message -> KernelRule.decode(message, family));
    }

    @Override
    public Map<Change, String> apply(List<Change> changes) throws IOException {
        return new ChangeBatch(socket).apply(changes);
    }

    /** The nexthop objects, through this same connection. */
    public Nexthops nexthops() {
        return new Nexthops(socket, ChangeBatch::voucherFor);
    }

    /** Starts to watch for changes that were not made through this connection. */
    public RouteMonitor monitorOthers(Collection<Family> families) throws IOException {
        return new RouteMonitor(socket.portId(), families);
    }

    @Override
    public void close() {
        socket.close();
    }
}
