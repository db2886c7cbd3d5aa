package org.pdolsr.kernel;

import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pdolsr.kernel.internal.Attributes;
import org.pdolsr.kernel.internal.Errno;
import org.pdolsr.kernel.internal.JoinRates;
import org.pdolsr.kernel.internal.Libc;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.NetlinkSocket;

/** A connection to the kernel's 802.11 interface, in the network namespace of the thread that opened it. */
public final class Nl80211 implements RadioReadings, Closeable {
    private static final int NETLINK_GENERIC = 16;
    private static final int GENLMSGHDR_BYTES = 4;

    private interface Decoder<T> {
        @Nullable
        T decode(Attributes attributes) throws IOException;
    }

    private final NetlinkSocket socket;
    private final int family;

    Nl80211(NetlinkSocket socket, int family) {
        this.socket = socket;
        this.family = family;
    }

    /** Empty if the kernel has no 802.11 support, or has not loaded it. */
    public static Optional<Nl80211> open() throws IOException {
        NetlinkSocket socket = new NetlinkSocket(NETLINK_GENERIC, 0);
        try {
            NetlinkRequest request =
                    generic(Uapi.GENL_ID_CTRL, Uapi.CTRL_CMD_GETFAMILY).string(Uapi.CTRL_ATTR_FAMILY_NAME, "nl80211");
            int family = socket.ask(
                    request,
                    "find nl80211",
                    reply -> reply.attributes(GENLMSGHDR_BYTES).u16(Uapi.CTRL_ATTR_FAMILY_ID, 0));
            return Optional.of(new Nl80211(socket, family));
        } catch (IOException e) {
            socket.close();
            if (e instanceof KernelException refusal && refusal.errno() == Errno.ENOENT) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private static NetlinkRequest generic(int family, int command) {
        return new NetlinkRequest(family, 0, Libc.struct(GENLMSGHDR_BYTES).put(0, (byte) command));
    }

    private NetlinkRequest request(int command, int linkIndex) {
        return generic(family, command).u32(Uapi.NL80211_ATTR_IFINDEX, linkIndex);
    }

    private <T> List<T> dump(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        return socket.dump(request, action, message -> decoder.decode(message.attributes(GENLMSGHDR_BYTES)));
    }

    private <T> T ask(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        return socket.ask(request, action, message -> decoder.decode(message.attributes(GENLMSGHDR_BYTES)));
    }

    public List<Radio> radios() throws IOException {
        return dump(generic(family, Uapi.NL80211_CMD_GET_INTERFACE), "list radios", Radio::decode);
    }

    @Override
    public Optional<Radio> radio(int linkIndex) throws IOException {
        try {
            return Optional.of(
                    ask(request(Uapi.NL80211_CMD_GET_INTERFACE, linkIndex), "read the radio", Radio::decode));
        } catch (KernelException e) {
            if (e.errno() == Errno.ENODEV) {
                return Optional.empty();
            }
            throw e;
        }
    }

    @Override
    public List<Survey> surveys(int linkIndex) throws IOException {
        return dump(request(Uapi.NL80211_CMD_GET_SURVEY, linkIndex), "read the survey", Survey::decode);
    }

    @Override
    public List<Station> stations(int linkIndex) throws IOException {
        return dump(request(Uapi.NL80211_CMD_GET_STATION, linkIndex), "list stations", Station::decode);
    }

    /** What the kernel has heard so far. This starts no scan. */
    public List<Cell> cells(int linkIndex) throws IOException {
        return dump(request(Uapi.NL80211_CMD_GET_SCAN, linkIndex), "list cells", Cell::decode);
    }

    public List<RadioMode> supportedModes(int linkIndex) throws IOException {
        return ask(request(Uapi.NL80211_CMD_GET_WIPHY, linkIndex), "read the device", wiphy -> {
            Attributes types = wiphy.nested(Uapi.NL80211_ATTR_SUPPORTED_IFTYPES);
            return Arrays.stream(RadioMode.values())
                    .filter(mode -> types.has(mode.iftype))
                    .toList();
        });
    }

    /** Whether wpa_supplicant can encrypt a network of this mode on the radio: an IBSS by RSN, or a mesh by SAE. */
    public boolean canEncrypt(int linkIndex, RadioMode mode) throws IOException {
        int flag = mode == RadioMode.MESH ? Uapi.NL80211_ATTR_SUPPORT_MESH_AUTH : Uapi.NL80211_ATTR_SUPPORT_IBSS_RSN;
        return ask(request(Uapi.NL80211_CMD_GET_WIPHY, linkIndex), "read the device", wiphy -> wiphy.has(flag));
    }

    /** Starts to probe for the cells of one name on one channel. {@link #cells} has them a moment later. */
    public void scan(int linkIndex, String ssid, int frequencyMhz) throws IOException {
        socket.order(
                request(Uapi.NL80211_CMD_TRIGGER_SCAN, linkIndex)
                        .nested(
                                Uapi.NL80211_ATTR_SCAN_SSIDS,
                                list -> list.bytes(1, ssid.getBytes(StandardCharsets.UTF_8)))
                        .nested(Uapi.NL80211_ATTR_SCAN_FREQUENCIES, list -> list.u32(1, frequencyMhz)),
                "scan " + frequencyMhz + " MHz");
    }

    /**
     * Whether the radio saves power. mac80211 does so only in client mode. In other modes its setting has no effect,
     * and cannot be changed.
     */
    public boolean isPowerSaving(Radio radio) throws IOException {
        return isPowerSaveSet(radio.linkIndex())
                && (radio.mode() == RadioMode.CLIENT || !isMac80211(radio.linkIndex()));
    }

    /**
     * Whether the driver uses mac80211, which is recognised by being the only one to offer monitor interfaces in
     * software.
     */
    public boolean isMac80211(int linkIndex) throws IOException {
        return ask(
                request(Uapi.NL80211_CMD_GET_WIPHY, linkIndex),
                "read the device",
                wiphy -> wiphy.nested(Uapi.NL80211_ATTR_SOFTWARE_IFTYPES).has(RadioMode.MONITOR.iftype));
    }

    private boolean isPowerSaveSet(int linkIndex) throws IOException {
        try {
            return ask(
                    request(Uapi.NL80211_CMD_GET_POWER_SAVE, linkIndex),
                    "read power save",
                    reply -> reply.u32(Uapi.NL80211_ATTR_PS_STATE, 0) != Uapi.NL80211_PS_DISABLED);
        } catch (KernelException e) {
            if (e.errno() == KernelException.EOPNOTSUPP) {
                return false;
            }
            throw e;
        }
    }

    /** Whether 802.11s relays frames by itself, which makes far nodes look like neighbours. */
    public boolean isMeshForwarding(int linkIndex) throws IOException {
        return ask(
                request(Uapi.NL80211_CMD_GET_MESH_CONFIG, linkIndex),
                "read mesh_fwding",
                reply -> reply.nested(Uapi.NL80211_ATTR_MESH_CONFIG).u8(Uapi.NL80211_MESHCONF_FORWARDING, 0) != 0);
    }

    public void stopPowerSaving(int linkIndex) throws IOException {
        socket.order(
                request(Uapi.NL80211_CMD_SET_POWER_SAVE, linkIndex)
                        .u32(Uapi.NL80211_ATTR_PS_STATE, Uapi.NL80211_PS_DISABLED),
                "turn power save off");
    }

    /** Most drivers need the interface to be down. */
    public void setMode(int linkIndex, RadioMode mode) throws IOException {
        socket.order(
                request(Uapi.NL80211_CMD_SET_INTERFACE, linkIndex).u32(Uapi.NL80211_ATTR_IFTYPE, mode.iftype),
                "change to " + mode + " mode");
    }

    public void joinIbss(int linkIndex, String ssid, int frequencyMhz, boolean ht, MacAddress bssid)
            throws IOException {
        joinIbss(linkIndex, ssid, frequencyMhz, ht, bssid, JoinRates.DEFAULT);
    }

    public void joinIbss(int linkIndex, String ssid, int frequencyMhz, boolean ht, MacAddress bssid, JoinRates rates)
            throws IOException {
        join(
                frequencyMhz,
                ht,
                rates,
                request(Uapi.NL80211_CMD_JOIN_IBSS, linkIndex)
                        .bytes(Uapi.NL80211_ATTR_SSID, ssid.getBytes(StandardCharsets.UTF_8))
                        .bytes(Uapi.NL80211_ATTR_MAC, bssid.bytes())
                        .flag(Uapi.NL80211_ATTR_FREQ_FIXED));
    }

    public void joinMesh(int linkIndex, String meshId, int frequencyMhz, boolean ht) throws IOException {
        joinMesh(linkIndex, meshId, frequencyMhz, ht, JoinRates.DEFAULT);
    }

    /** Joins with the parameters of {@link #stopMeshRouting}. */
    public void joinMesh(int linkIndex, String meshId, int frequencyMhz, boolean ht, JoinRates rates)
            throws IOException {
        join(
                frequencyMhz,
                ht,
                rates,
                withoutMeshRouting(request(Uapi.NL80211_CMD_JOIN_MESH, linkIndex))
                        .bytes(Uapi.NL80211_ATTR_MESH_ID, meshId.getBytes(StandardCharsets.UTF_8)));
    }

    /**
     * Sets {@code mesh_fwding=0}, and {@code mesh_nolearn=1} so that a unicast to a peer need not wait for path
     * discovery. Linux before 5.9 ignores the latter.
     */
    public void stopMeshRouting(int linkIndex) throws IOException {
        socket.order(withoutMeshRouting(request(Uapi.NL80211_CMD_SET_MESH_CONFIG, linkIndex)), "set mesh_fwding=0");
    }

    private static NetlinkRequest withoutMeshRouting(NetlinkRequest request) {
        return request.nested(
                Uapi.NL80211_ATTR_MESH_CONFIG,
                config -> config.u8(Uapi.NL80211_MESHCONF_FORWARDING, 0).u8(Uapi.NL80211_MESHCONF_NOLEARN, 1));
    }

    /** For a radio that is in a network already. */
    public void setMulticastRate(int linkIndex, double mbps) throws IOException {
        socket.order(
                withMulticastRate(request(Uapi.NL80211_CMD_SET_MCAST_RATE, linkIndex), mbps),
                "set the multicast rate to " + mbps + " Mbit/s");
    }

    /** Its unit is 100 kbit/s. */
    private static NetlinkRequest withMulticastRate(NetlinkRequest request, double mbps) {
        return request.u32(Uapi.NL80211_ATTR_MCAST_RATE, (int) Math.round(10 * mbps));
    }

    private void join(int frequencyMhz, boolean ht, JoinRates rates, NetlinkRequest request) throws IOException {
        rates.multicastMbps().ifPresent(mbps -> withMulticastRate(request, mbps));
        if (!rates.basicMbps().isEmpty()) {
            // As in the Supported Rates element, the unit is 500 kbit/s.
            byte[] basic = new byte[rates.basicMbps().size()];
            for (int i = 0; i < basic.length; i++) {
                basic[i] = (byte) Math.round(2 * rates.basicMbps().get(i));
            }
            request.bytes(Uapi.NL80211_ATTR_BSS_BASIC_RATES, basic);
        }
        request.u32(Uapi.NL80211_ATTR_WIPHY_FREQ, frequencyMhz)
                .u32(Uapi.NL80211_ATTR_WIPHY_CHANNEL_TYPE, ht ? Uapi.NL80211_CHAN_HT20 : Uapi.NL80211_CHAN_NO_HT);
        socket.order(request, "join on " + frequencyMhz + " MHz" + (ht ? " with 802.11n rates" : ""));
    }

    /** Leaves the IBSS or mesh. That it is in none is no error. */
    public void leave(int linkIndex, RadioMode mode) throws IOException {
        int command = mode == RadioMode.MESH ? Uapi.NL80211_CMD_LEAVE_MESH : Uapi.NL80211_CMD_LEAVE_IBSS;
        try {
            socket.order(request(command, linkIndex), "leave the network");
        } catch (KernelException e) {
            if (e.errno() != Errno.ENOLINK && e.errno() != Errno.ENOTCONN) {
                throw e;
            }
        }
    }

    /**
     * Adds a monitor interface beside a radio. The kernel removes it when this connection ends, however that happens.
     */
    public Radio addMonitor(int linkIndex, String name) throws IOException {
        NetlinkRequest request = request(Uapi.NL80211_CMD_NEW_INTERFACE, linkIndex)
                .string(Uapi.NL80211_ATTR_IFNAME, name)
                .u32(Uapi.NL80211_ATTR_IFTYPE, RadioMode.MONITOR.iftype)
                .nested(Uapi.NL80211_ATTR_MNTR_FLAGS, flags -> flags.flag(Uapi.NL80211_MNTR_FLAG_OTHER_BSS))
                .flag(Uapi.NL80211_ATTR_SOCKET_OWNER);
        return ask(request, "add a monitor interface", Radio::decode);
    }

    public void delete(int linkIndex) throws IOException {
        socket.order(request(Uapi.NL80211_CMD_DEL_INTERFACE, linkIndex), "delete an interface");
    }

    @Override
    public void close() {
        socket.close();
    }
}
