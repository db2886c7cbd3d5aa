package org.pdolsr.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.internal.Errno;
import org.pdolsr.kernel.internal.KernelWire;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkSocket;
import org.pdolsr.kernel.internal.Nexthop;
import org.pdolsr.kernel.internal.Notice;
import org.pdolsr.kernel.internal.RouteMessage;

/** Tells of changes to interfaces, addresses, routes and rules. */
public final class RouteMonitor implements Closeable {
    private static final int RTNLGRP_LINK = 1;
    private static final int RTNLGRP_IPV4_IFADDR = 5;
    private static final int RTNLGRP_IPV4_ROUTE = 7;
    private static final int RTNLGRP_IPV4_RULE = 8;
    private static final int RTNLGRP_IPV6_IFADDR = 9;
    private static final int RTNLGRP_IPV6_ROUTE = 11;
    private static final int RTNLGRP_IPV6_RULE = 19;
    private static final int RTNLGRP_IPV4_NETCONF = 24;
    private static final int RTNLGRP_IPV6_NETCONF = 25;
    private static final int RTNLGRP_NEXTHOP = 32;

    /** The value of the one-byte table field in {@code struct rtmsg} for every table above 255. */
    private static final int RT_TABLE_COMPAT = 252;

    private static final int TYPE_LOW_BYTE = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? 4 : 5;

    private final KernelWire wire;
    private final NetlinkSocket socket;
    private final int ignoredPortId;
    private final List<Family> families;

    RouteMonitor(int ignoredPortId, Collection<Family> families) throws IOException {
        this.ignoredPortId = ignoredPortId;
        this.families = List.copyOf(families);
        int groups = mask(RTNLGRP_LINK, RTNLGRP_NEXTHOP);
        for (Family family : families) {
            groups |= family == Family.IPV4
                    ? mask(RTNLGRP_IPV4_IFADDR, RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV4_RULE, RTNLGRP_IPV4_NETCONF)
                    : mask(RTNLGRP_IPV6_IFADDR, RTNLGRP_IPV6_ROUTE, RTNLGRP_IPV6_RULE, RTNLGRP_IPV6_NETCONF);
        }
        wire = new KernelWire(NetlinkSocket.NETLINK_ROUTE, groups);
        socket = new NetlinkSocket(wire);
    }

    private static int mask(int... groups) {
        int mask = 0;
        for (int group : groups) {
            mask |= 1 << (group - 1);
        }
        return mask;
    }

    /**
     * Installs a socket filter that drops the notices of routes that are outside these tables and have a prefix longer
     * than {@code wideBits}, so that they wake no thread. The filter cannot tell tables above 255 from each other. Any
     * thread may call this.
     */
    public void confineTo(Collection<Integer> tables, int wideBits) throws IOException {
        SocketFilter pass = new SocketFilter().keep(Integer.MAX_VALUE);
        SocketFilter route = new SocketFilter()
                .loadByte(NetlinkMessage.HEADER_BYTES + RouteMessage.DESTINATION_LENGTH_FIELD)
                .ifAtMost(wideBits, pass)
                .loadByte(NetlinkMessage.HEADER_BYTES + RouteMessage.TABLE_FIELD);
        tables.forEach(table -> route.ifEqual(table >>> Byte.SIZE == 0 ? table : RT_TABLE_COMPAT, pass));
        route.keep(0);
        new SocketFilter()
                .loadByte(TYPE_LOW_BYTE)
                .ifEqual(RouteMessage.RTM_NEWROUTE, route)
                .ifEqual(RouteMessage.RTM_DELROUTE, route)
                .keep(Integer.MAX_VALUE)
                .attachTo(wire.fd());
    }

    /** Blocks until something changed, or may have. */
    public void awaitChange() throws IOException {
        awaitNotices();
    }

    /** Blocks until there is at least one notice. */
    public List<Notice> awaitNotices() throws IOException {
        List<Notice> notices = new ArrayList<>();
        try {
            while (notices.isEmpty()) {
                for (NetlinkMessage message : socket.receive()) {
                    if (message.portId() != ignoredPortId) {
                        decode(message, notices);
                    }
                }
            }
        } catch (KernelException e) {
            // qemu-user drops a notice that it cannot translate, and says EINVAL.
            if (e.errno() != Errno.ENOBUFS && e.errno() != Errno.EINVAL) {
                throw e;
            }
            // Until the queue is empty, Linux drops further notices without a second ENOBUFS (NETLINK_S_CONGESTED).
            // The reading that follows a gap must come after that, and makes the queued notices obsolete.
            wire.discardQueued();
            notices.add(new Notice.Gap());
        }
        return notices;
    }

    private void decode(NetlinkMessage message, List<Notice> notices) throws IOException {
        switch (message.type()) {
            case RouteMessage.RTM_NEWROUTE, RouteMessage.RTM_DELROUTE -> {
                for (Family family : families) {
                    List<KernelRoute> paths = RouteMessage.decode(message, family);
                    if (!paths.isEmpty()) {
                        notices.add(new Notice.Route(verb(message), paths));
                    }
                }
            }
            case Nexthop.RTM_DELNEXTHOP -> notices.add(new Notice.Gap());
            case Nexthop.RTM_NEWNEXTHOP -> {
                // The routes that it changes have notices of their own.
            }
            default -> notices.add(new Notice.Other());
        }
    }

    private static Notice.Verb verb(NetlinkMessage message) {
        if (message.type() == RouteMessage.RTM_DELROUTE) {
            return Notice.Verb.DELETED;
        }
        return (message.flags() & NetlinkMessage.NLM_F_REPLACE) == 0 ? Notice.Verb.ADDED : Notice.Verb.REPLACED;
    }

    @Override
    public void close() {
        socket.close();
    }
}
