package org.pdolsr.fib.internal;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelNeighbor;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.RouteNetlink;

/**
 * Fills the kernel's neighbour cache with the MAC addresses seen on OLSR packets. ARP retries only once a second, so on
 * a lossy link it would delay a liveness probe beyond the time that the neighbour has to answer it. Entries that an
 * administrator made are left alone.
 */
public final class ArpKeeper {
    /**
     * A missing entry is added at most this often, so that the kernel can still evict entries when its cache is full.
     */
    private static final long OFFER_INTERVAL_MS = 30_000;

    private static final int MAX_OFFERS = 256;

    private final Map<Address, Long> offeredMs = new HashMap<>();
    private final RouteNetlink netlink;
    private final int linkIndex;

    public ArpKeeper(RouteNetlink netlink, int linkIndex) {
        this.netlink = netlink;
        this.linkIndex = linkIndex;
    }

    public void update(Family family, Map<Address, MacAddress> heard, long nowMs) {
        offeredMs.values().removeIf(thenMs -> nowMs - thenMs > OFFER_INTERVAL_MS);
        try {
            Map<Address, MacAddress> absent = new HashMap<>(heard);
            for (KernelNeighbor entry :
                    heard.isEmpty() ? List.<KernelNeighbor>of() : netlink.neighbors(family, linkIndex)) {
                MacAddress mac = entry.linkIndex() == linkIndex ? absent.remove(entry.address()) : null;
                if (mac != null && entry.isInDoubt()) {
                    netlink.confirmNeighbor(linkIndex, entry.address(), mac);
                }
            }
            for (Map.Entry<Address, MacAddress> each : absent.entrySet()) {
                if (offeredMs.size() < MAX_OFFERS && offeredMs.putIfAbsent(each.getKey(), nowMs) == null) {
                    netlink.offerNeighbor(linkIndex, each.getKey(), each.getValue());
                }
            }
        } catch (IOException e) {
            Logger.getLogger(ArpKeeper.class.getName()).fine("cannot " + e.getMessage());
        }
    }
}
