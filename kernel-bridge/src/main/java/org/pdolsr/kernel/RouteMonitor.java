package org.pdolsr.kernel;

import java.io.Closeable;
import java.io.IOException;

/**
 * Tells that interfaces, or IPv4 addresses, routes or rules changed. It does not tell how: the kernel drops routes
 * without notice when a link goes down, and drops notices when a reader is slow, so only a new dump can be trusted.
 */
public final class RouteMonitor implements Closeable {
    private static final int RTMGRP_LINK = 0x1;
    private static final int RTMGRP_IPV4_IFADDR = 0x10;
    private static final int RTMGRP_IPV4_ROUTE = 0x40;
    private static final int RTMGRP_IPV4_RULE = 0x80;

    private final NetlinkSocket socket;
    private final int ignoredPortId;

    RouteMonitor(int ignoredPortId) throws IOException {
        this.ignoredPortId = ignoredPortId;
        socket = new NetlinkSocket(
                NetlinkSocket.NETLINK_ROUTE, RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV4_ROUTE | RTMGRP_IPV4_RULE);
    }

    /** Blocks until something changed, or may have. */
    public void awaitChange() throws IOException {
        try {
            boolean changed = false;
            while (!changed) {
                changed = socket.receive().stream().anyMatch(notice -> notice.portId() != ignoredPortId);
            }
        } catch (KernelException e) {
            if (e.errno() != KernelException.ENOBUFS) {
                throw e;
            }
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
