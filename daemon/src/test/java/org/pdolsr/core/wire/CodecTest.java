package org.pdolsr.core.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

class CodecTest {
    private static final BodyCodec ETX = new BodyCodec(Family.IPV4, Dialect.ETX);

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static Body roundTrip(BodyCodec codec, Body body) throws MalformedPacketException {
        BodyCodec.Encoded encoded = codec.encode(body);
        Message message = new Message(
                encoded.type(),
                WireTime.SHORTEST,
                Address.any(codec.family()),
                1,
                0,
                new SequenceNumber(1),
                encoded.bytes());
        byte[] datagram = new Packet(new SequenceNumber(1), List.of(message)).encode();
        return codec.decode(Packet.decode(codec.family(), datagram).messages().get(0));
    }

    @ParameterizedTest
    @CsvSource({
        "2000, 0x05",
        "5000, 0x46",
        "6000, 0x86",
        "15000, 0xE7",
        "20000, 0x48",
        "30000, 0xE8",
        "300000, 0x3C",
        "1, 0x00",
        "9999999, 0xFF"
    })
    void timesRoundUp(long durationMs, int code) {
        assertThat(WireTime.atLeast(durationMs).code()).isEqualTo(code);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1", "0, 65535, 1", "65535, 0, -1", "32767, 0, 32767", "65541, 5, 0"})
    void sequenceNumbersCompareTheShortWayRound(int a, int b, int difference) {
        assertThat(new SequenceNumber(a).minus(new SequenceNumber(b))).isEqualTo(difference);
    }

    @ParameterizedTest
    @CsvSource({
        "ETX, 255, 255, 1024",
        "ETX, 223, 134, 2228",
        "ETX_ETH, 254, 254, 1024",
        "ETX_ETH, 255, 255, 102",
        "ETX_ETH, 127, 255, 2040",
        "HOPS, 30, 30, 1024"
    })
    void costsAreOlsrds(Dialect dialect, int lq, int nlq, int cost) {
        assertThat(dialect.cost(new LinkQuality(lq, nlq))).isEqualTo(cost);
    }

    @ParameterizedTest
    @CsvSource({
        "0004 0001, holds no message",
        "0014 0001 8200000c 0a000002 01000001, packet length 20 in a datagram of 16",
        "0010 0001 82000008 0a000002 01000001, message size 8",
        "0010 0001 82000010 0a000002 01000001, message size 16",
        "0012 0001 8200000e 0a000002 01000001 0000, message size 14",
        "0014 0001 8200000c 0a000002 01000001 00000000, too few for a message header",
        "0010 0001 c900000c 0a000002 01000001, HELLO is cut short",
        "0018 0001 c9000014 0a000002 01000001 00000503 06000000, HELLO block size 0",
        "0018 0001 c9000014 0a000002 01000001 00000503 0600000c, HELLO block size 12",
        "001c 0001 c9000018 0a000002 01000001 00000503 06000008 0a000001, HELLO block ends inside an entry",
        "0018 0001 ca000014 0a000002 01000001 0001ffff 0a000001, TC ends inside an entry",
        "0014 0001 04000010 0a000002 01000001 0a000000, HNA ends inside an entry"
    })
    void eachFaultIsNamed(String bytes, String fault) {
        assertThatThrownBy(() -> ETX.decode(
                        Packet.decode(Family.IPV4, hex(bytes)).messages().get(0)))
                .isInstanceOf(MalformedPacketException.class)
                .hasMessageContaining(fault);
    }

    /** The example of docs/wire-format.md. Other nodes depend on these bytes. */
    @Test
    void loadMessagesHaveTheDocumentedLayout() {
        NodeLoad node = new NodeLoad(453, 4);
        ChannelLoad channel = new ChannelLoad(
                node, 226, 1, List.of(0xBEEF), List.of(new ChannelLoad.Send(Address.parse("10.77.0.6"), 225)));
        assertThat(ETX.encode(node)).isEqualTo(new BodyCodec.Encoded(211, ByteBuffer.wrap(hex("50440100 01c50004"))));
        assertThat(ETX.encode(channel))
                .isEqualTo(new BodyCodec.Encoded(
                        210, ByteBuffer.wrap(hex("50440100 01c50004 00e20001 0101beef 0a4d0006 00e10000"))));
    }

    @Test
    void aLoadMessageMayGrowButAnotherVersionOrAShortOneIsOpaque() {
        assertThat(Extension.decode(211, Family.IPV4, ByteBuffer.wrap(hex("504401ff 00010002 deadbeef"))))
                .isEqualTo(new NodeLoad(1, 2));
        assertThat(Extension.decode(211, Family.IPV4, ByteBuffer.wrap(hex("50440200 00010002"))))
                .isEqualTo(new Body.Opaque());
        assertThat(Extension.decode(210, Family.IPV4, ByteBuffer.wrap(hex("50440100 00010002 00000000 09000000"))))
                .isEqualTo(new Body.Opaque());
    }

    @ParameterizedTest
    @CsvSource({"IPV4, ETX", "IPV4, HOPS", "IPV6, ETX_ETH", "IPV6, HOPS"})
    void randomBodiesSurviveSplittingAndTheWire(Family family, Dialect dialect) throws MalformedPacketException {
        BodyCodec codec = new BodyCodec(family, dialect);
        Random random = new Random(1);
        Supplier<Address> address =
                () -> new Address(family, random.nextLong(), random.nextLong()).masked(family.addressBits());
        Supplier<List<LinkEntry>> entries = () -> Stream.generate(
                        () -> new LinkEntry(address.get(), dialect.hasLinkQuality() ? random.nextInt() : 0))
                .limit(random.nextInt(120))
                .toList();
        for (int i = 0; i < 200; i++) {
            Splitter splitter = new Splitter(codec, 4 * random.nextInt(10, 300));
            List<Hello.Block> blocks = List.of(new Hello.Block(6, entries.get()), new Hello.Block(10, entries.get()));
            List<LinkEntry> links = entries.get();
            List<Address> aliases = links.stream().map(LinkEntry::address).toList();
            List<Hello> hellos = splitter.split(new Hello(WireTime.atLeast(2000), 3, blocks));
            List<Tc> tcs = splitter.tcs(new SequenceNumber(i), links);
            List<Mid> mids = splitter.mids(aliases);
            List<Hna> hnas = splitter.hnas(aliases.stream().map(Prefix::host).toList());

            for (Body body :
                    Stream.of(hellos, tcs, mids, hnas).flatMap(List::stream).toList()) {
                assertThat(roundTrip(codec, body)).isEqualTo(body);
                assertThat(codec.encode(body).bytes().remaining()).isLessThanOrEqualTo(splitter.maxBodyBytes());
            }
            assertThat(hellos.stream()
                            .flatMap(hello -> hello.blocks().stream())
                            .flatMap(block -> block.entries().stream()))
                    .containsExactlyElementsOf(blocks.stream()
                            .flatMap(block -> block.entries().stream())
                            .toList());
            assertThat(tcs.stream().flatMap(tc -> tc.entries().stream())).containsExactlyElementsOf(links);
            assertThat(tcs).allMatch(tc -> tc.isWholeSet() == (tcs.size() == 1 && dialect.hasLinkQuality()));
            assertThat(mids.stream().flatMap(mid -> mid.aliases().stream())).containsExactlyElementsOf(aliases);
            assertThat(hnas.stream().flatMap(hna -> hna.networks().stream()).map(Hna.Network::address))
                    .containsExactlyElementsOf(aliases);

            ChannelLoad load = new ChannelLoad(
                    new NodeLoad(random.nextInt(1 << 16), i),
                    random.nextInt(1 << 16),
                    i,
                    random.ints(i % 65, 0, 1 << 16).boxed().toList(),
                    aliases.stream()
                            .limit(8)
                            .map(each -> new ChannelLoad.Send(each, random.nextInt(1 << 16)))
                            .toList());
            assertThat(roundTrip(codec, load)).isEqualTo(load);
        }
    }
}
