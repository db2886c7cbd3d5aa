package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.pdolsr.kernel.TunDevice;
import org.pdolsr.lab.Layout;

/** On-demand routing with real daemons, round a ring of one-way links that lose a fifth of their frames. */
@Tag("system")
class LossyLoopTest extends LabTestBase {
    private static final List<String> NODES = List.of("a", "b", "c", "d");
    private static final double LOSS = 0.2;
    private static final long HOP_MS = 300;
    private static final int PING_BYTES = 1000;

    private final ScheduledExecutorService air = Executors.newSingleThreadScheduledExecutor();

    @AfterEach
    void stopTheAir() {
        air.shutdownNow();
    }

    /**
     * The test carries the frames itself, since not every kernel has netem. It drops control frames at random, and
     * exactly every fifth ping, so that chance has no say in how many arrive.
     */
    private void carry(TunDevice from, TunDevice to, long seed) {
        Thread carrier = new Thread(() -> {
            Random random = new Random(seed);
            int pings = 0;
            try {
                while (true) {
                    ByteBuffer frame = ByteBuffer.wrap(from.read());
                    boolean lost = frame.remaining() > PING_BYTES ? ++pings % 5 == 0 : random.nextDouble() < LOSS;
                    if (!lost && !air.isShutdown()) {
                        air.schedule(() -> to.write(frame), HOP_MS, TimeUnit.MILLISECONDS);
                    }
                }
            } catch (IOException e) {
                // The device has been removed.
            }
        });
        carrier.setDaemon(true);
        carrier.start();
    }

    @Test
    void slowLossyHopsDeliverNineTenthsOfWhatTheyAllow() throws Exception {
        Layout layout = new Layout();
        NODES.forEach(layout::add);
        build(layout);
        List<TunDevice> radios = new ArrayList<>();
        for (String node : NODES) {
            radios.add(lab.node(node).namespace().call(() -> new TunDevice("air0")));
            ip(node, "address add 10.99.0." + radios.size() + "/32 dev air0");
            ip(node, "link set air0 up");
            daemon(node, "interfaces=air0", "on-demand.prefix=10.99.0.0/16");
        }
        for (int i = 0; i < NODES.size(); i++) {
            carry(radios.get(i), radios.get((i + 1) % NODES.size()), i);
        }
        eventually(() -> output("a", "ping -c 10 -i 0.05 -W 8 10.99.0.3"));

        assertThat(replies("a", "10.99.0.3", 500, 50)).isGreaterThan((int) (0.9 * 500 * Math.pow(1 - LOSS, 4)));
        for (String node : NODES) {
            ip(node, "link delete air0");
        }
    }

    @Test
    void relaysOfTheLastReleaseCarryALossyLoopAndItsSourcesUseOurs() throws Exception {
        assumeReleaseBuilt();
        Layout layout = new Layout();
        NODES.forEach(layout::add);
        for (int i = 0; i < NODES.size(); i++) {
            layout.direction(NODES.get(i), NODES.get((i + 1) % NODES.size()), 1);
        }
        build(layout);
        String prefix = "on-demand.prefix=10.77.0.0/16";
        daemon("a", prefix);
        released("b", List.of(prefix));
        daemon("c", prefix);
        released("d", List.of(prefix));
        assertPings("b", "10.77.0.4");
        assertPings("d", "10.77.0.1");
        assertPings("a", "10.77.0.3");

        lab.change(lossy -> lossy.direction("a", "b", 1 - LOSS).direction("b", "c", 1 - LOSS));

        // 960 replies are expected, with a standard deviation of 19.
        assertThat(replies("a", "10.77.0.3", 1500, 5)).isGreaterThan((int) (0.9 * 1500 * Math.pow(1 - LOSS, 2)));
    }

    private int replies(String from, String to, int pings, int intervalMs) throws Exception {
        String ping = "ping -n -c %d -i 0.%03d -s %d -W 3 %s".formatted(pings, intervalMs, PING_BYTES, to);
        return Integer.parseInt(output(from, ping + " | grep -c 'bytes from'").strip());
    }
}
