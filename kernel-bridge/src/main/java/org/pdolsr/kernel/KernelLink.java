package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pdolsr.kernel.internal.Attributes;
import org.pdolsr.kernel.internal.NetlinkMessage;

/**
 * A network interface.
 *
 * @param running whether it is both switched on and has a carrier
 * @param flags the kernel's IFF_ bits
 * @param hardwareType the kernel's ARPHRD_ number
 * @param masterIndex of the interface that it is enslaved to, or 0
 * @param masterKind that interface's, such as {@code bridge}, {@code bond} or {@code vrf}. Empty if unknown.
 * @param altNames further names, by which {@code ip} also finds it
 */
public record KernelLink(
        int index,
        String name,
        int mtu,
        boolean running,
        Counters counters,
        int flags,
        int hardwareType,
        int masterIndex,
        String masterKind,
        List<String> altNames) {
    /** What the interface has moved since it was made. */
    public record Counters(long receivedFrames, long sentFrames, long receivedBytes, long sentBytes) {
        /** From the attribute that holds a {@code struct rtnl_link_stats64}. */
        static Counters decode(Attributes attributes, int type) throws IOException {
            ByteBuffer stats = attributes.struct(type, 4 * Long.BYTES);
            return stats == null
                    ? new Counters(0, 0, 0, 0)
                    : new Counters(stats.getLong(0), stats.getLong(8), stats.getLong(16), stats.getLong(24));
        }
    }

    static final int IFINFOMSG_BYTES = 16;

    private static final int IFLA_IFNAME = 3;
    static final int IFLA_MTU = 4;
    private static final int IFLA_MASTER = 10;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_STATS64 = 23;
    private static final int IFLA_PROP_LIST = 52;
    private static final int IFLA_ALT_IFNAME = 53;
    private static final int IFLA_INFO_SLAVE_KIND = 4;

    static final int IFF_UP = 0x1;
    private static final int IFF_BROADCAST = 0x2;
    private static final int IFF_LOOPBACK = 0x8;

    /**
     * IFF_UP and IFF_LOWER_UP. IFF_RUNNING would do too, but it trails the carrier by up to a second, and stays off on
     * a radio that wpa_supplicant has left in dormant mode, although frames pass.
     */
    private static final int UP_WITH_CARRIER = IFF_UP | 0x10000;

    private static final int ARPHRD_ETHER = 1;
    private static final int ARPHRD_IEEE80211_RADIOTAP = 803;

    /** An Ethernet interface with no master. */
    public KernelLink(int index, String name, int mtu, boolean running, Counters counters) {
        this(
                index,
                name,
                mtu,
                running,
                counters,
                IFF_BROADCAST | (running ? UP_WITH_CARRIER : 0),
                ARPHRD_ETHER,
                0,
                "",
                List.of());
    }

    public boolean isLoopback() {
        return (flags & IFF_LOOPBACK) != 0;
    }

    /** False on a point-to-point link, where every packet reaches the far end whatever its destination. */
    public boolean hasBroadcast() {
        return (flags & IFF_BROADCAST) != 0;
    }

    /** Whether it shows raw 802.11 frames, and carries no IP. */
    public boolean isMonitor() {
        return hardwareType == ARPHRD_IEEE80211_RADIOTAP;
    }

    /** Whether a bridge, a bond or the like takes the frames that arrive on it. A VRF takes only their routing. */
    public boolean isPort() {
        return masterIndex != 0 && !masterKind.equals("vrf");
    }

    /** The one of the host's interfaces that it is enslaved to. */
    public Optional<KernelLink> master(List<KernelLink> links) {
        return links.stream().filter(link -> link.index == masterIndex).findFirst();
    }

    static KernelLink decode(NetlinkMessage message) throws IOException {
        Attributes attributes = message.attributes(IFINFOMSG_BYTES);
        int flags = message.payload().getInt(8);
        return new KernelLink(
                message.payload().getInt(4),
                attributes.string(IFLA_IFNAME),
                attributes.u32(IFLA_MTU, 0),
                (flags & UP_WITH_CARRIER) == UP_WITH_CARRIER,
                Counters.decode(attributes, IFLA_STATS64),
                flags,
                Short.toUnsignedInt(message.payload().getShort(2)),
                attributes.u32(IFLA_MASTER, 0),
                attributes.nested(IFLA_LINKINFO).string(IFLA_INFO_SLAVE_KIND),
                altNames(attributes));
    }

    /**
     * Reads the alternative names. They all have the same attribute type, and {@link Attributes} keeps only the last of
     * a type, so each is parsed by itself.
     */
    private static List<String> altNames(Attributes attributes) throws IOException {
        List<String> names = new ArrayList<>();
        ByteBuffer list = attributes.struct(IFLA_PROP_LIST, 0);
        int at = 0;
        while (list != null && list.limit() - at >= Attributes.HEADER_BYTES) {
            int length = Math.max(Attributes.HEADER_BYTES, Short.toUnsignedInt(list.getShort(at)));
            ByteBuffer one = list.slice(at, Math.min(length, list.limit() - at)).order(list.order());
            names.add(Attributes.parse(one, 0).string(IFLA_ALT_IFNAME));
            at += NetlinkMessage.aligned(length);
        }
        return List.copyOf(names);
    }
}
