package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.internal.Bodies.body;
import static org.pdolsr.core.wire.internal.Bodies.message;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.internal.DeflectionNotice.Pledge;
import org.pdolsr.core.wire.internal.DeflectionNotice.Request;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

class DeflectionNoticeTest {
    private static final String HEX = "50440100 0101 0a4d0002 0a4d0004 11 00000700 0a4d0009 06 ffffffff";

    @Test
    void theManualsExampleHolds() {
        DeflectionNotice notice = new DeflectionNotice(
                List.of(new Request(Address.parse("10.77.0.2"), new Pledge(Address.parse("10.77.0.4"), 17, 0x700))),
                List.of(new Pledge(Address.parse("10.77.0.9"), 6, DeflectionNotice.REVOKED)));

        assertThat(notice.encode(Family.IPV4)).isEqualTo(body(DeflectionNotice.TYPE, HEX));
        assertThat(DeflectionNotice.decode(message(body(DeflectionNotice.TYPE, HEX + "01020304"))))
                .contains(notice);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "50440100", "50440200 00000000", "50440100 00010000", "50440100 ff00 0a4d0002 0000"})
    void aBadNoticeIsNotRead(String hex) {
        assertThat(DeflectionNotice.decode(message(body(DeflectionNotice.TYPE, hex))))
                .isEmpty();
    }

    @Property(seed = "1")
    void noticesSurviveTheWire(
            @ForAll boolean ipv6,
            @ForAll @IntRange(max = 255) int protocol,
            @ForAll @Size(max = 40) List<@LongRange(max = DeflectionNotice.REVOKED) Long> bounds) {
        Address node = Address.parse(ipv6 ? "fd77::1" : "10.77.0.1");
        List<Pledge> pledges =
                bounds.stream().map(bound -> new Pledge(node, protocol, bound)).toList();
        DeflectionNotice notice = new DeflectionNotice(
                pledges.stream().map(pledge -> new Request(node, pledge)).toList(), pledges);

        assertThat(DeflectionNotice.decode(message(node, notice.encode(node.family()))))
                .contains(notice);
    }

    @Property(seed = "2")
    void whateverIsReadOfADamagedOneCanBeWrittenAndReadAgain(
            @ForAll @IntRange(max = 27) int place, @ForAll byte value) {
        BodyCodec.Encoded damaged = body(DeflectionNotice.TYPE, HEX);
        damaged.bytes().put(place, value);
        DeflectionNotice.decode(message(damaged))
                .ifPresent(notice -> assertThat(DeflectionNotice.decode(message(notice.encode(Family.IPV4))))
                        .contains(notice));
    }
}
