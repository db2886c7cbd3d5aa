package org.pdolsr.core.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Splitter;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.ViewCodec;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.sim.Configs;

/** Views on the wire, and as a neighbour puts them together again. */
class ViewTest {
    private static final BodyCodec CODEC = new BodyCodec(Family.IPV4, Dialect.ETX);
    private static final Address SENDER = Address.parse("10.77.0.1");

    private static Message message(BodyCodec codec, ViewPart part, int sequence) {
        BodyCodec.Encoded encoded = codec.encode(part);
        return new Message(
                encoded.type(), WireTime.SHORTEST, SENDER, 1, 0, new SequenceNumber(sequence), encoded.bytes());
    }

    private static ViewPart whole(TopologyMode mode, List<ViewEntry> entries) {
        return new ViewPart(mode, 3, View.EMPTY.with(entries).hash(), true, true, true, entries);
    }

    private static Address host(int last) {
        return Address.parse("10.77.0." + last);
    }

    @Test
    void theDocumentedExamplesAreWhatIsSent() throws IOException {
        List<ViewPart> examples = List.of(
                whole(
                        TopologyMode.HYBRID,
                        List.of(
                                new ViewEntry.Root(host(3), 2048),
                                new ViewEntry.Branch(host(4), host(3), 1024),
                                new ViewEntry.Branch(host(5), host(4), 1536),
                                new ViewEntry.Claims(host(5), 1, List.of(), List.of(Prefix.parse("192.168.1.0/24"))))),
                whole(
                        TopologyMode.CLUSTER,
                        List.of(
                                new ViewEntry.Head(host(4), 24, 3, List.of(host(3))),
                                new ViewEntry.Member(host(5), host(4)))));
        String page = Files.readString(Path.of(System.getProperty("pdolsr.root"), "docs/wire-format.md"));
        for (ViewPart example : examples) {
            assertThat(page.replaceAll("\\s", ""))
                    .contains(HexFormat.of()
                            .formatHex(CODEC.encode(example).bytes().array()));
        }
    }

    private static Address address(Family family, Random random) {
        byte[] bytes = new byte[family.addressBytes()];
        random.nextBytes(bytes);
        Arrays.fill(bytes, 0, bytes.length - 1 - random.nextInt(3), (byte) 10);
        return Address.of(bytes);
    }

    private static List<ViewEntry> randomEntries(Family family, Random random) {
        Supplier<Address> node = () -> address(family, random);
        IntFunction<List<Address>> some =
                most -> Stream.generate(node).limit(random.nextInt(most + 1)).toList();
        SortedSet<ViewEntry> entries = new TreeSet<>(ViewEntry.ORDER);
        for (int left = random.nextInt(300); left > 0; left--) {
            int number = 1 + (random.nextInt(ViewCodec.MAX_NUMBER) >> random.nextInt(28));
            entries.add(
                    switch (random.nextInt(6)) {
                        case 0 -> new ViewEntry.Root(node.get(), number);
                        case 1 -> new ViewEntry.Branch(node.get(), node.get(), number);
                        case 2 -> new ViewEntry.Branch(node.get(), node.get(), Dialect.UNIT_COST);
                        case 3 ->
                            new ViewEntry.Head(node.get(), number, number, some.apply(ViewEntry.Head.MAX_ADJACENT));
                        case 4 -> new ViewEntry.Member(node.get(), node.get());
                        default ->
                            new ViewEntry.Claims(
                                    node.get(),
                                    number,
                                    some.apply(ViewEntry.Claims.MAX_ITEMS),
                                    some.apply(ViewEntry.Claims.MAX_ITEMS).stream()
                                            .map(Prefix::host)
                                            .toList());
                    });
        }
        return List.copyOf(entries);
    }

    @ParameterizedTest
    @EnumSource
    void aViewIsReplacedWholeOrNotAtAll(Family family) throws MalformedPacketException {
        Random random = new Random(1);
        BodyCodec codec = new BodyCodec(family, Dialect.ETX);
        int roomBytes = family == Family.IPV4 ? 512 : 1172;
        NeighborViews views = new NeighborViews(Configs.router().limits(), new Journal(event -> {}));
        List<ViewEntry> before = null;
        List<Message> old = List.of();
        int sequence = 65_000;
        for (int round = 0; round < 40; round++) {
            List<ViewEntry> entries = randomEntries(family, random);
            List<Message> parts = new ArrayList<>();
            for (ViewPart part : new Splitter(codec, roomBytes).split(whole(TopologyMode.HYBRID, entries))) {
                parts.add(message(codec, part, sequence++));
                assertThat(codec.decode(parts.get(parts.size() - 1))).isEqualTo(part);
                assertThat(codec.encode(part).bytes().remaining()).isLessThanOrEqualTo(roomBytes);
            }
            Collections.shuffle(parts, random);
            for (Message part : parts) {
                View held = views.of(SENDER);
                assertThat(held == null ? null : held.entries()).isEqualTo(before);
                views.update(part, (ViewPart) codec.decode(part), 0);
            }
            for (Message late : old) {
                views.update(late, (ViewPart) codec.decode(late), 0);
            }
            assertThat(views.of(SENDER).entries()).isEqualTo(entries);
            before = entries;
            old = parts;
        }
    }

    @Test
    void changesTurnOneViewIntoAnother() throws MalformedPacketException {
        Random random = new Random(2);
        View view = View.EMPTY;
        for (int round = 0; round < 100; round++) {
            List<ViewEntry> wanted = randomEntries(Family.IPV4, random);
            ViewPart changes = new ViewPart(TopologyMode.CLUSTER, 1, 0, false, true, true, view.changesTo(wanted));
            view = view.with((ViewPart) CODEC.decode(message(CODEC, changes, 0)));
            assertThat(view.entries()).isEqualTo(wanted);
            assertThat(view.hash()).isEqualTo(View.EMPTY.with(wanted).hash());
        }
    }

    @Test
    void damagedPartsAreOpaqueOrHarmless() throws MalformedPacketException {
        Random random = new Random(3);
        int opaque = 0;
        for (int round = 0; round < 2000; round++) {
            Message message = message(
                    CODEC,
                    whole(
                            TopologyMode.HYBRID,
                            randomEntries(Family.IPV4, random).stream().limit(8).toList()),
                    0);
            byte[] bytes = new Packet(message.sequence(), List.of(message)).encode();
            bytes[20 + random.nextInt(bytes.length - 20)] = (byte) random.nextInt();
            if (CODEC.decode(Packet.decode(Family.IPV4, bytes).messages().get(0)) instanceof ViewPart part) {
                View view = View.EMPTY.with(part);
                view.forEachBranch((branch, cost) -> assertThat(cost).isNotNegative());
                assertThat(view.clusters()).allMatch(cluster -> cluster.distance() > 0);
            } else {
                opaque++;
            }
        }
        assertThat(opaque).isBetween(100, 1900);
    }

    @Test
    void branchesThatFormACycleAreNotLinks() {
        View view = View.EMPTY.with(List.of(
                new ViewEntry.Branch(host(2), host(6), 5),
                new ViewEntry.Branch(host(3), host(4), 1),
                new ViewEntry.Branch(host(4), host(3), 1),
                new ViewEntry.Root(host(5), 100),
                new ViewEntry.Branch(host(6), host(5), 20),
                new ViewEntry.Branch(host(7), host(9), 1)));
        Map<Address, Long> costs = new HashMap<>();
        view.forEachBranch((branch, cost) -> costs.put(branch.node(), cost));

        assertThat(costs).isEqualTo(Map.of(host(6), 100L, host(2), 120L));
    }
}
