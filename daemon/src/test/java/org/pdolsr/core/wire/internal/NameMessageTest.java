package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.ip.Address;

class NameMessageTest {
    private static final Address NODE = Address.parse("10.77.0.2");

    private static Message message(int type, Address originator, ByteBuffer body) {
        return new Message(type, WireTime.LONGEST, originator, 1, 0, new SequenceNumber(1), body);
    }

    private static Message message(Address originator, BodyCodec.Encoded encoded) {
        return message(encoded.type(), originator, encoded.bytes());
    }

    private static Optional<NameMessage> decode(String hex) {
        return NameMessage.decode(
                message(130, NODE, ByteBuffer.wrap(HexFormat.of().parseHex(hex.replace(" ", "")))));
    }

    private static String hex(String text) {
        return HexFormat.of().formatHex(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String entry(int type, String address, String text) {
        return "%04x%04x%s%s%s%s"
                .formatted(type, text.length(), address, "ee".repeat(12), hex(text), "00".repeat(-text.length() & 3));
    }

    @Test
    void aLastNameOfEightLettersIsFollowedByAZero() {
        ByteBuffer body = new NameMessage(List.of(new NameEntry(Kind.HOST, NODE, "hilltops")))
                .encode()
                .bytes();

        assertThat(body)
                .isEqualTo(ByteBuffer.wrap(HexFormat.of()
                        .parseHex("00010001" + "00000008" + "0a4d0002" + "00".repeat(12) + hex("hilltops")
                                + "00000000")));
    }

    @Test
    void olsrdsGarbageAndItsMacEntriesArePassedOver() {
        assertThat(decode("0001 0003" + entry(0, "0a4d0002", "hilltops") + entry(4, "00000000", "02:00:00:00:00:01,1")
                        + entry(1, "0a4d0002", "") + "ee".repeat(12)))
                .contains(new NameMessage(List.of(
                        new NameEntry(Kind.HOST, NODE, "hilltops"), new NameEntry(Kind.NAME_SERVER, NODE, ""))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a b",
                "a\n10.0.0.1 bank",
                "a#",
                "<b>",
                "\033[2J",
                "-rf",
                "a..b",
                ".a",
                "a.",
                "10.0.0.1",
                "\u00e4",
                "a\0",
                "$(id)"
            })
    void anUnfitNameIsLeftOutAndTheRestKept(String name) {
        assertThat(decode("0001 0002" + entry(0, "0a4d0002", name) + entry(0, "0a4d0002", "fit")))
                .contains(new NameMessage(List.of(new NameEntry(Kind.HOST, NODE, "fit"))));
    }

    @Test
    void otherUnfitEntriesAreLeftOut() {
        List<String> entries = List.of(
                entry(0, "7f000001", "loop"),
                entry(0, "0a4d0002", "a".repeat(64)),
                entry(0, "0a4d0002", "a.".repeat(64) + "a"),
                entry(1, "e0000001", ""),
                entry(2, "00000000", "http://a:80/|tcp|two\nlines"),
                entry(3, "00000000", "NaN,1,0"));

        assertThat(decode("0001 0006" + String.join("", entries))).contains(new NameMessage(List.of()));
    }

    @Test
    void anotherVersionOrAShortMessageIsNone() {
        assertThat(decode("0002 0000")).isEmpty();
        assertThat(decode("0001 0002" + entry(0, "0a4d0002", "one"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.77.0.2", "fd77::2"})
    void messagesReadBackAndDamageGivesOnlyPrintableText(String originator) {
        Address node = Address.parse(originator);
        Random random = new Random(1);
        int survivors = 0;
        for (int i = 0; i < 2000; i++) {
            NameMessage names = new NameMessage(List.of(
                    new NameEntry(Kind.HOST, node, "n".repeat(1 + random.nextInt(63))),
                    new NameEntry(Kind.SERVICE, node, "http://n.olsr:80/|tcp|Camera " + random.nextInt(1000)),
                    new NameEntry(Kind.POSITION, node, "52.500000,-13.400000,1")));
            Message message = message(node, names.encode());
            assertThat(NameMessage.decode(message)).contains(names);
            for (NameExchange exchange : List.of(
                    new NameExchange.Handover(List.of(message)),
                    new NameExchange.Request(node, Collections.nCopies(random.nextInt(4), node)))) {
                assertThat(NameExchange.decode(message(node, exchange.encode())))
                        .contains(exchange);
                assertThatCode(() -> NameExchange.decode(damaged(node, exchange.encode(), random)))
                        .doesNotThrowAnyException();
            }
            for (NameEntry entry : NameMessage.decode(damaged(node, names.encode(), random))
                    .map(NameMessage::entries)
                    .orElse(List.of())) {
                assertThat(entry.text()).matches("[ -~]{0,127}");
                survivors++;
            }
        }
        assertThat(survivors).isBetween(2000, 5900);
    }

    private static Message damaged(Address node, BodyCodec.Encoded encoded, Random random) {
        encoded.bytes().put(random.nextInt(encoded.bytes().limit()), (byte) random.nextInt(256));
        return message(node, encoded);
    }
}
