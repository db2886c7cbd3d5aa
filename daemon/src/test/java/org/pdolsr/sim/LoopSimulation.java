package org.pdolsr.sim;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.ondemand.LoopCodec;
import org.pdolsr.core.ondemand.LoopMessage;
import org.pdolsr.core.ondemand.OnDemand;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** On-demand routing alone, on a broadcast medium in seeded virtual time. Nodes are numbered from 0. */
public final class LoopSimulation {
    private static final LoopCodec CODEC = new LoopCodec(Family.IPV4);
    private static final int FIRST_ADDRESS = 0x0A4D_0001;
    private static final int PACKET_BYTES = 28;

    /** Something that happened at a node. */
    public record At<T>(long ms, int node, T what) {}

    public final List<At<Event>> events = new ArrayList<>();

    /** The number of each packet that reached its host, and the destination of each that was refused. */
    public final List<At<Integer>> arrivals = new ArrayList<>();

    public final List<At<Address>> refusals = new ArrayList<>();
    public Consumer<LoopMessage> tap = message -> {};
    public long hopMs = 1;

    private final Timeline time = new Timeline(0);
    private final List<OnDemand> nodes = new ArrayList<>();
    private final long[] deadlinesMs;
    private final BiPredicate<Integer, Integer> hears;

    /** {@code hears} says whether the second node gets a frame that the first sends now. */
    public LoopSimulation(int count, BiPredicate<Integer, Integer> hears, long seed, String... settings)
            throws ConfigException {
        this.hears = hears;
        Settings all = Configs.settings(Stream.concat(Stream.of("on-demand.prefix=10.77.0.0/16"), Stream.of(settings))
                .toArray(String[]::new));
        RouterConfig config = all.router();
        Random random = new Random(seed);
        deadlinesMs = new long[count];
        Arrays.fill(deadlinesMs, Long.MAX_VALUE);
        for (int i = 0; i < count; i++) {
            int node = i;
            LocalNode self = new LocalNode(config);
            self.put(new LocalInterface("mesh0", address(node), 1500, false));
            Journal journal = new Journal(event -> events.add(new At<>(time.nowMs(), node, event)));
            nodes.add(new OnDemand(
                    all.onDemand(Family.IPV4).orElseThrow(), self, journal, new Random(random.nextLong())));
        }
    }

    public static Address address(int node) {
        return Address.of(ByteBuffer.allocate(4).putInt(FIRST_ADDRESS + node).array());
    }

    public static int nodeOf(Address address) {
        return ByteBuffer.wrap(address.bytes()).getInt() - FIRST_ADDRESS;
    }

    public long nowMs() {
        return time.nowMs();
    }

    public OnDemand node(int node) {
        return nodes.get(node);
    }

    /** A UDP packet that has a number for its ports. */
    public static ByteBuffer packet(int from, int to, int number) {
        ByteBuffer packet = ByteBuffer.allocate(PACKET_BYTES)
                .putInt(0x4500_0000 | PACKET_BYTES)
                .putInt(0)
                .putInt(0x4011_0000);
        return packet.put(address(from).bytes())
                .put(address(to).bytes())
                .putInt(number)
                .rewind();
    }

    public void send(int from, int to, int number) {
        nodes.get(from).send(packet(from, to, number), time.nowMs());
        poll(from);
    }

    public void tell(int node, LoopMessage message) {
        nodes.get(node).receive(message, time.nowMs());
        poll(node);
    }

    public void run(long durationMs) {
        time.run(durationMs);
    }

    private void poll(int node) {
        OnDemand.Output output = nodes.get(node).poll(time.nowMs());
        for (ByteBuffer packet : output.packets()) {
            if (packet.get(9) == 1) {
                refusals.add(new At<>(
                        time.nowMs(),
                        node,
                        Address.read(Family.IPV4, packet.duplicate().position(12))));
            } else {
                arrivals.add(new At<>(time.nowMs(), node, packet.limit() < PACKET_BYTES ? -1 : packet.getInt(20)));
            }
        }
        output.messages().forEach(message -> transmit(node, message));
        long deadlineMs = Math.max(time.nowMs(), output.nextDeadlineMs());
        if (deadlineMs < deadlinesMs[node]) {
            deadlinesMs[node] = deadlineMs;
            time.at(deadlineMs, () -> {
                if (deadlinesMs[node] == deadlineMs) {
                    deadlinesMs[node] = Long.MAX_VALUE;
                    poll(node);
                }
            });
        }
    }

    /** Those who overhear a message for another would drop it, and are spared it. */
    private void transmit(int from, LoopMessage sent) {
        tap.accept(sent);
        LoopMessage message = CODEC.decode(CODEC.encode(sent)).orElseThrow();
        IntStream addressed =
                message.next() == null ? IntStream.range(0, nodes.size()) : IntStream.of(nodeOf(message.next()));
        addressed
                .filter(to -> to != from && to >= 0 && to < nodes.size() && hears.test(from, to))
                .forEach(to -> time.at(time.nowMs() + hopMs, () -> tell(to, message)));
    }
}
