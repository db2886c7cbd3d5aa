package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.internal.Bodies.CODEC;
import static org.pdolsr.core.wire.internal.Bodies.body;
import static org.pdolsr.core.wire.internal.Bodies.message;

import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Digests with receipts and a view's hash. */
class InventoryTest {
    private static final int TYPE = 212;
    private static final Mobility.Digest DIGEST = new Mobility.Digest(37, 0xBEEF);
    private static final Inventory PLAIN = new Inventory(DIGEST, null, OptionalInt.empty());

    /** The digest is the one that the plain codec reads. */
    private static Inventory read(BodyCodec codec, Message message) throws MalformedPacketException {
        return Inventory.of((Mobility.Digest) codec.decode(message), message);
    }

    private static Inventory read(String hex) throws MalformedPacketException {
        return read(CODEC, message(body(TYPE, hex)));
    }

    private static void assertBothWays(Inventory inventory, String hex) throws MalformedPacketException {
        assertThat(inventory.encode(CODEC)).isEqualTo(body(TYPE, hex));
        assertThat(read(hex)).isEqualTo(inventory);
    }

    @Test
    void theManualsExamplesHold() throws MalformedPacketException {
        assertBothWays(PLAIN, "50440100 0025beef");
        assertBothWays(new Inventory(DIGEST, List.of(), OptionalInt.empty()), "50440180 0025beef");
        assertBothWays(new Inventory(DIGEST, List.of(0x1234), OptionalInt.empty()), "50440181 0025beef 12340000");
        assertBothWays(
                new Inventory(DIGEST, List.of(0x1234, 0xABCD), OptionalInt.of(0x70BF_6581)),
                "504401c2 0025beef 70bf6581 1234abcd");
    }

    @Test
    void theLongestListLeavesTheOtherFlagsAlone() throws MalformedPacketException {
        assertBothWays(
                new Inventory(DIGEST, Collections.nCopies(Inventory.MAX_RECEIPTS, 0xFFFF), OptionalInt.empty()),
                "504401bf 0025beef" + "ffff".repeat(63) + "0000");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "50440181 0025beef",
                "50440183 0025beef 1234abcd",
                "504401c0 0025beef",
                "504401c1 0025beef 70bf6581",
                "504401ff 0025beef 70bf6581 1234abcd",
                "50440142 0025beef 70bf6581 1234abcd",
                "50440100 0025beef 70bf6581 1234abcd"
            })
    void fieldsThatAreCutShortOrNotFlaggedLeaveAPlainDigest(String hex) throws MalformedPacketException {
        assertThat(read(hex)).isEqualTo(PLAIN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "50440180", "50440280 0025beef", "50450180 0025beef"})
    void aBadDigestIsAnUnknownMessage(String hex) throws MalformedPacketException {
        assertThat(CODEC.decode(message(body(TYPE, hex)))).isNotInstanceOf(Mobility.Digest.class);
    }

    @Test
    void furtherBytesAreIgnored() throws MalformedPacketException {
        assertThat(read("50440181 0025beef 1234abcd 01020304").receipts()).containsExactly(0x1234);
    }

    @Property(seed = "1")
    void inventoriesSurviveTheWireInBothFamilies(
            @ForAll Family family,
            @ForAll @IntRange(max = 0xFFFF) int rounds,
            @ForAll @IntRange(max = 0xFFFF) int hash,
            @ForAll @Size(max = Inventory.MAX_RECEIPTS) List<@IntRange(max = 0xFFFF) Integer> receipts,
            @ForAll boolean hasView,
            @ForAll int viewHash)
            throws MalformedPacketException {
        BodyCodec codec = new BodyCodec(family, Dialect.ETX);
        Inventory inventory = new Inventory(
                new Mobility.Digest(rounds, hash), receipts, hasView ? OptionalInt.of(viewHash) : OptionalInt.empty());
        Message message = message(Address.any(family), inventory.encode(codec));

        assertThat(message.sizeBytes() % 4).isZero();
        assertThat(read(codec, message)).isEqualTo(inventory);
    }

    @Property(seed = "2")
    void noFlagsOrFurtherBytesChangeThePlainDigest(
            @ForAll byte flags, @ForAll @Size(140) byte[] bytes, @ForAll @IntRange(max = 35) int words)
            throws MalformedPacketException {
        HexFormat hex = HexFormat.of();
        Inventory inventory = read("504401" + hex.toHexDigits(flags) + "0025beef" + hex.formatHex(bytes, 0, 4 * words));

        assertThat(inventory.digest()).isEqualTo(DIGEST);
        assertThat(read(CODEC, message(inventory.encode(CODEC)))).isEqualTo(inventory);
    }
}
