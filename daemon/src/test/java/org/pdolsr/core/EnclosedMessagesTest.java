package org.pdolsr.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.NeighborType;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.WireTime;
import org.pdolsr.core.wire.internal.Enclosure;
import org.pdolsr.core.wire.internal.Train;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/** The enclosures that a router must ignore, each beside the nearest thing that it acts on. */
class EnclosedMessagesTest {
    private static final String NEIGHBOR = "10.0.0.2";
    private static final String OTHER = "10.0.0.9";
    private static final String ALL = "0.0.0.0";
    private static final String LAN = "192.168.1.0/24";
    private static final int INJECTION = 217;

    private final Bench bench = new Bench();

    @BeforeEach
    void meet() {
        bench.befriend(NEIGHBOR, NeighborType.MPR_NEIGH);
        assertThat(bench.routed()).containsExactly(NEIGHBOR);
    }

    private Message oneHop(Body body) {
        return bench.message(NEIGHBOR, 1, 20_000, body);
    }

    private static Message oneHop(BodyCodec.Encoded body) {
        return new Message(
                body.type(), WireTime.SHORTEST, Address.parse(NEIGHBOR), 1, 0, new SequenceNumber(0), body.bytes());
    }

    private List<Message> summary() {
        return List.of(oneHop(new Mobility.Summary(false, List.of(0))));
    }

    private List<Message> round(int version, String prefix) {
        return Stream.of(
                        bench.tc(NEIGHBOR, version, Bench.US),
                        bench.hna(NEIGHBOR, prefix),
                        bench.flooded(NEIGHBOR, new Mobility.Round(new SequenceNumber(version), 2)))
                .map(message -> message.injected(300_000))
                .toList();
    }

    private static List<Message> join(List<Message> first, List<Message> then) {
        return Stream.concat(first.stream(), then.stream()).toList();
    }

    private void hearEnclosed(String addressee, List<Message> messages) {
        bench.hear(NEIGHBOR, oneHop(new Enclosure(Address.parse(addressee), messages).encode()));
    }

    private List<Message> answers() {
        return bench.sent.stream()
                .filter(each -> each.body() instanceof Mobility.Probe probe
                        ? probe.answer()
                        : List.of(INJECTION, Train.TYPE, Enclosure.TYPE)
                                .contains(each.message().type()))
                .map(Bench.Sent::message)
                .toList();
    }

    private void assertIgnored(String addressee, List<Message> messages) {
        Map<Prefix, NextHops> routes = Map.copyOf(bench.routes);
        bench.sent.clear();

        hearEnclosed(addressee, messages);

        assertThat(bench.routes).isEqualTo(routes);
        assertThat(answers()).isEmpty();
        assertThat(bench.sentFrom(NEIGHBOR)).isEmpty();
    }

    @Test
    void onlyTheAddresseeAnswersARequestAndItDoesSoInAnEnclosure() {
        assertIgnored(OTHER, summary());
        assertIgnored(ALL, summary());

        hearEnclosed(Bench.US, summary());

        assertThat(answers()).hasSize(1);
        Enclosure answer = Enclosure.decode(answers().get(0)).orElseThrow();
        assertThat(answer.addressee()).hasToString(NEIGHBOR);
        assertThat(answer.messages().get(0).type()).isEqualTo(INJECTION);
    }

    @Test
    void onlyTheAddresseeTakesAnAnswer() {
        bench.hear(NEIGHBOR, oneHop(new Mobility.Digest(5, 0xBEEF)));
        assertThat(bench.own(Mobility.Summary.class)).isNotEmpty();
        List<Message> round = round(1, LAN);
        List<Message> answer = join(List.of(oneHop(new Mobility.Injection(true))), round);

        assertIgnored(OTHER, round);
        assertIgnored(OTHER, answer);

        hearEnclosed(Bench.US, answer);
        assertThat(bench.routed()).contains(LAN);
    }

    @Test
    void aProbeIsAnsweredOnlyIfItCameByUnicast() {
        Message probe = oneHop(new Mobility.Probe(false, 0));

        assertIgnored(Bench.US, List.of(probe));
        assertIgnored(ALL, List.of(probe));
        assertIgnored(Bench.US, join(List.of(probe), round(1, LAN)));

        bench.hear(NEIGHBOR, probe);
        assertThat(answers()).hasSize(1);
    }

    @Test
    void aTrainIsReportedOnlyIfItCameByUnicast() {
        List<Message> cars = IntStream.range(0, 5)
                .mapToObj(place -> oneHop(new Train.Car(1, place, 5, 400).encode()))
                .toList();

        for (Message car : cars) {
            bench.deliver(NEIGHBOR, oneHop(new Enclosure(Address.parse(Bench.US), List.of(car)).encode()));
            bench.run(1);
        }
        assertThat(answers()).isEmpty();
        assertIgnored(Bench.US, join(cars, round(1, LAN)));

        for (Message car : cars) {
            bench.deliver(NEIGHBOR, car);
            bench.run(1);
        }
        assertThat(answers()).extracting(Message::type).containsExactly(Train.TYPE);
    }

    @Test
    void oneMalformedMessageVoidsTheWholeEnclosure() {
        List<Message> round = round(1, LAN);
        List<Message> emptyTc =
                List.of(oneHop(new BodyCodec.Encoded(round.get(0).type(), ByteBuffer.allocate(0))));

        assertIgnored(ALL, join(round, emptyTc));
        assertIgnored(Bench.US, join(summary(), emptyTc));
        assertThat(bench.count(Counter.MALFORMED_PACKETS)).isEqualTo(2);

        hearEnclosed(ALL, round);
        assertThat(bench.routed()).contains(LAN);
    }

    @Test
    void anOlderRoundReplacesNoNewerOne() {
        List<Message> older = round(1, "192.168.9.0/24");
        hearEnclosed(ALL, round(2, LAN));
        assertThat(bench.routed()).containsExactly(NEIGHBOR, LAN);

        assertIgnored(ALL, older);
        assertIgnored(ALL, round(1, "192.168.9.0/24"));

        hearEnclosed(ALL, round(3, "192.168.9.0/24"));
        assertThat(bench.routed()).containsExactly(NEIGHBOR, "192.168.9.0/24");
    }

    @Test
    void theFuzzersSeedsHoldEnclosuresOfBothKinds() throws MalformedPacketException {
        List<Enclosure> enclosures = new ArrayList<>();
        for (byte[] seed : PacketFuzzer.seeds()) {
            PacketFuzzer.fuzzerTestOneInput(seed);
            for (ByteBuffer in = ByteBuffer.wrap(seed).position(1); in.hasRemaining(); ) {
                byte[] packet = new byte[in.getShort(in.position())];
                in.get(packet);
                Packet.decode(Family.IPV4, packet).messages().stream()
                        .flatMap(message -> Enclosure.decode(message).stream())
                        .forEach(enclosures::add);
            }
        }
        assertThat(enclosures)
                .anyMatch(Enclosure::isForAll)
                .anyMatch(enclosure -> enclosure.addressee().equals(Address.parse("10.77.0.1")));
    }
}
