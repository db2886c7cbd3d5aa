package org.pdolsr.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.internal.Flow;
import org.pdolsr.kernel.internal.LinkDetails;
import org.pdolsr.kernel.internal.LinkReader;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkSocket;
import org.pdolsr.kernel.internal.Nexthop;
import org.pdolsr.kernel.internal.RouteMessage;

/** For {@code tests/fuzz}: what the kernel answers over rtnetlink and nl80211. */
public final class NetlinkFuzzer {
    private static final int GENERIC_HEADER_BYTES = 4;

    private static final List<NetlinkSocket.Decoder<Object>> DECODERS = List.of(
            message -> RouteMessage.decode(message, Family.IPV4),
            message -> RouteMessage.decode(message, Family.IPV6),
            message -> KernelRule.decode(message, Family.IPV4),
            message -> KernelAddress.decode(message, Family.IPV6),
            message -> KernelNeighbor.decode(message, Family.IPV4),
            message -> Nexthop.decode(message, message.u8(Nexthop.PROTOCOL_FIELD)),
            KernelLink::decode,
            LinkDetails::decode,
            message -> LinkReader.farEnd(message, new Flow(Address.any(Family.IPV4), null, Flow.UDP, 0, 0)),
            message -> Station.decode(message.attributes(GENERIC_HEADER_BYTES)),
            message -> Survey.decode(message.attributes(GENERIC_HEADER_BYTES)),
            message -> Radio.decode(message.attributes(GENERIC_HEADER_BYTES)),
            message -> Cell.decode(message.attributes(GENERIC_HEADER_BYTES)));

    private NetlinkFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        for (NetlinkSocket.Decoder<Object> decoder : DECODERS) {
            try {
                for (NetlinkMessage message :
                        NetlinkMessage.parse(ByteBuffer.wrap(input).order(ByteOrder.nativeOrder()))) {
                    decoder.decode(message);
                }
            } catch (IOException e) {
                // That is the right answer to a bad message.
            }
        }
    }

    public static List<byte[]> seeds() {
        String route =
                "2c000000 18000000 00000000 00000000 02180000 fea90001 00000000 08000100 0a000000 08000500 0a000001";
        String station =
                "2c000000 1c000000 00000000 00000000 13010000 0a000600 02000000 00010000 0c001500 08000200 01000000";
        return Stream.of(route, station)
                .map(hex -> HexFormat.of().parseHex(hex.replace(" ", "")))
                .toList();
    }
}
