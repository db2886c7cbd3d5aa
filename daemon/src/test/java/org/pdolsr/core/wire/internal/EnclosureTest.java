package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.internal.Bodies.CODEC;
import static org.pdolsr.core.wire.internal.Bodies.body;
import static org.pdolsr.core.wire.internal.Bodies.message;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** A packet inside a message. */
class EnclosureTest {
    private static final Mobility.Summary SUMMARY = new Mobility.Summary(true, List.of(0xBEEF));
    private static final String SUMMARY_HEX = " d8000018 0a4d0001 01000000 50440100 00010001 beef0000";
    private static final Enclosure REQUEST =
            new Enclosure(Address.parse("10.77.0.6"), List.of(message(CODEC.encode(SUMMARY))));

    private static Optional<Enclosure> read(String hex) {
        return Enclosure.decode(message(body(Enclosure.TYPE, hex)));
    }

    private static void assertBothWays(Address sender, Enclosure enclosure, String hex) {
        assertThat(enclosure.encode()).isEqualTo(body(Enclosure.TYPE, hex));
        assertThat(Enclosure.decode(message(sender, body(Enclosure.TYPE, hex)))).contains(enclosure);
    }

    private static Message stored(int sequence, Body body) {
        BodyCodec.Encoded encoded = CODEC.encode(body);
        Address originator = Address.parse("10.77.0.4");
        return new Message(
                encoded.type(),
                WireTime.atMost(288_000),
                originator,
                1,
                0,
                new SequenceNumber(sequence),
                encoded.bytes());
    }

    @Test
    void theManualsExamplesHold() {
        LinkEntry link =
                new LinkEntry(Address.parse("10.77.0.3"), CODEC.dialect().qualityBytes(LinkQuality.PERFECT));
        Enclosure round = new Enclosure(
                Address.any(Family.IPV4),
                List.of(
                        stored(8, new Tc(new SequenceNumber(5), Tc.WHOLE_SET, List.of(link))),
                        stored(9, new Mobility.Round(new SequenceNumber(0x0102), 1))));
        Address sender = Address.parse("10.77.0.1");

        assertBothWays(sender, REQUEST, "50440100 0a4d0006 001c0000" + SUMMARY_HEX);
        assertBothWays(
                sender,
                round,
                "50440100 00000000 00300000"
                        + "ca2c0018 0a4d0004 01000008 0005ffff 0a4d0003 ffff0000"
                        + "d52c0014 0a4d0004 01000009 50440100 01020001");
        assertThat(REQUEST.isForAll()).isFalse();
        assertThat(round.isForAll()).isTrue();
    }

    @Test
    void theAddressesAreOfTheSendersFamily() {
        Address sender = Address.parse("fd77::1");
        List<Message> summary = List.of(message(sender, CODEC.encode(SUMMARY)));
        Enclosure enclosure = new Enclosure(Address.parse("fe80::6"), summary);

        assertBothWays(
                sender,
                enclosure,
                "50440100 fe800000 00000000 00000000 00000006 00280000"
                        + "d8000024 fd770000 00000000 00000000 00000001 01000000 50440100 00010001 beef0000");
        assertThat(enclosure.isForAll()).isFalse();
        assertThat(new Enclosure(Address.any(Family.IPV6), summary).isForAll()).isTrue();
        assertThat(Enclosure.decode(message(enclosure.encode()))).isEmpty();
        assertThat(Enclosure.decode(message(sender, REQUEST.encode()))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "50440100",
                "50440100 0a4d0006",
                "50440100 0a4d0006 00040000",
                "50440200 0a4d0006 001c0000" + SUMMARY_HEX,
                "50440100 0a4d0006 00000000" + SUMMARY_HEX,
                "50440100 0a4d0006 00180000" + SUMMARY_HEX,
                "50440100 0a4d0006 00200000" + SUMMARY_HEX,
                "50440100 0a4d0006 ffff0000" + SUMMARY_HEX,
                "50440100 0a4d0006 00200000" + SUMMARY_HEX + "00000000",
                "50440100 0a4d0006 00100000 d8000000 0a4d0001 01000000",
                "50440100 0a4d0006 00110000 d800000d 0a4d0001 01000000 00000000"
            })
    void aBadEnclosureIsAnUnknownMessage(String hex) {
        assertThat(read(hex)).isEmpty();
    }

    @Test
    void anotherTypeIsNoEnclosure() {
        assertThat(Enclosure.decode(message(body(225, "50440100 0a4d0006 001c0000" + SUMMARY_HEX))))
                .isEmpty();
    }

    @Test
    void anEnclosureThatHoldsAnotherIsNotRead() {
        Message inner = message(REQUEST.encode());
        for (List<Message> messages :
                List.of(List.of(inner), List.of(REQUEST.messages().get(0), inner))) {
            assertThat(Enclosure.decode(message(new Enclosure(REQUEST.addressee(), messages).encode())))
                    .isEmpty();
        }
    }

    @Test
    void flagsThePacketNumberAndFurtherBytesAreIgnored() {
        assertThat(read("504401ff 0a4d0006 001c1234" + SUMMARY_HEX + "01020304"))
                .contains(REQUEST);
    }

    @Property(seed = "1")
    void enclosuresSurviveTheWireOnlyWhole(
            @ForAll boolean ipv6,
            @ForAll @IntRange(max = 223) int type,
            @ForAll @Size(40) byte[] bytes,
            @ForAll @Size(min = 1, max = 8) List<@IntRange(max = 10) Integer> words,
            @ForAll @IntRange(min = 1, max = 500) int cut) {
        Address node = Address.parse(ipv6 ? "fd77::1" : "10.77.0.1");
        List<Message> messages = words.stream()
                .map(each -> message(node, new BodyCodec.Encoded(type, ByteBuffer.wrap(bytes, 0, 4 * each))))
                .toList();
        Enclosure enclosure = new Enclosure(node, messages);
        Message whole = message(node, enclosure.encode());
        ByteBuffer start = whole.body().limit(Math.max(0, whole.body().limit() - cut));

        assertThat(Enclosure.decode(whole)).contains(enclosure);
        assertThat(whole.sizeBytes())
                .isEqualTo(Enclosure.overheadBytes(node.family())
                        + messages.stream().mapToInt(Message::sizeBytes).sum());
        assertThat(Enclosure.decode(message(node, new BodyCodec.Encoded(Enclosure.TYPE, start))))
                .isEmpty();
    }

    @Property(seed = "2")
    void whateverIsReadOfADamagedOneCanBeWrittenAndReadAgain(
            @ForAll @IntRange(max = 35) int place, @ForAll byte value) {
        BodyCodec.Encoded damaged = REQUEST.encode();
        damaged.bytes().put(place, value);
        Enclosure.decode(message(damaged))
                .ifPresent(enclosure -> assertThat(Enclosure.decode(message(enclosure.encode())))
                        .contains(enclosure));
    }
}
