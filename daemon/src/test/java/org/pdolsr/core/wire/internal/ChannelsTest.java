package org.pdolsr.core.wire.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pdolsr.core.wire.internal.Bodies.CODEC;
import static org.pdolsr.core.wire.internal.Bodies.body;
import static org.pdolsr.core.wire.internal.Bodies.message;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.ChannelLoad;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.internal.ChannelUse.Sensing;
import org.pdolsr.ip.Address;

/** The fields of the load messages that tell a node's channels apart. */
class ChannelsTest {
    private static final ChannelUse RADIO = new ChannelUse(450, 4, 100, Sensing.SURVEY);
    private static final ChannelUse CABLE = new ChannelUse(3, 0, 0, Sensing.CABLE);
    private static final NodeLoad NODE = new NodeLoad(453, 4, new Channels(RADIO, Map.of(6, CABLE)));
    private static final String NODE_HEX = "50440180 01c50004 01c20004 006400 01 00030000 000002 01 0006 0000";

    private static Body read(BodyCodec.Encoded body) throws Exception {
        return CODEC.decode(message(body));
    }

    @Test
    void theManualsExampleHolds() throws Exception {
        assertThat(CODEC.encode(NODE)).isEqualTo(body(211, NODE_HEX));
        assertThat(read(body(211, NODE_HEX))).isEqualTo(NODE);
        assertThat(NODE.channels().towards(Address.parse("10.77.0.6"))).isEqualTo(CABLE);
        assertThat(NODE.channels().towards(Address.parse("10.77.0.7"))).isEqualTo(RADIO);
    }

    @Test
    void oneChannelTakesNoFurtherBytes() {
        assertThat(CODEC.encode(new NodeLoad(453, 4, Channels.one(453, 4, Sensing.COUNTERS))))
                .isEqualTo(body(211, "50440101 01c50004"));
    }

    @Test
    void channelsThatAreCutShortLeaveTheSums() throws Exception {
        assertThat(read(body(211, "50440180 01c50004 01c20004 00640001"))).isEqualTo(new NodeLoad(453, 4));
    }

    @Property(seed = "1")
    void channelsSurviveTheWire(
            @ForAll @Size(7) List<@IntRange(max = NodeLoad.MAX_FIGURE) Integer> figures,
            @ForAll Sensing sensing,
            @ForAll @Size(max = Channels.MAX_NEIGHBORS) List<@IntRange(max = 0xFFFF) Integer> tags,
            @ForAll @IntRange(max = 4) int here)
            throws Exception {
        List<ChannelUse> uses = List.of(0, 1, 2, 3, 4).stream()
                .map(at -> new ChannelUse(figures.get(at), figures.get(at + 1), figures.get(at + 2), sensing))
                .toList();
        Map<Integer, ChannelUse> quieter = new HashMap<>();
        tags.forEach(tag -> quieter.put(tag, uses.get(1 + tag % Channels.MAX_QUIETER_CHANNELS)));
        NodeLoad node = new NodeLoad(figures.get(0), figures.get(1), new Channels(uses.get(0), quieter));
        ChannelLoad channel = new ChannelLoad(node, 1, 2, tags, List.of(), uses.get(here));

        assertThat(read(CODEC.encode(node))).isEqualTo(node);
        assertThat(read(CODEC.encode(channel))).isEqualTo(channel);
    }

    @Property(seed = "2")
    void noDamageToTheChannelsCostsTheSums(
            @ForAll byte flags, @ForAll @IntRange(min = 8, max = 27) int place, @ForAll byte value) throws Exception {
        BodyCodec.Encoded damaged = body(211, NODE_HEX);
        damaged.bytes().put(3, flags).put(place, value);

        assertThat(read(damaged)).extracting("trafficPermille", "sessions").containsExactly(453, 4);
    }
}
