package org.pdolsr.sim;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.LayoutFile;

/** Layouts and link behaviour for property tests. */
public final class Meshes {
    /** Packets that start with such a message take no number. */
    private static final int FIRST_UNICAST_TYPE = 215;

    private Meshes() {}

    /** Nodes scattered on a square, in range of about six others each. It need not be connected. */
    public static Layout randomGeometric(int nodes, Random random) {
        double range = Math.sqrt(7 / (Math.PI * nodes));
        double[][] places = new double[nodes][];
        Layout layout = new Layout();
        for (int i = 0; i < nodes; i++) {
            places[i] = new double[] {random.nextDouble(), random.nextDouble()};
            layout.add("n" + i);
            for (int j = 0; j < i; j++) {
                if (Math.hypot(places[i][0] - places[j][0], places[i][1] - places[j][1]) < range) {
                    layout.direction("n" + i, "n" + j, randomDelivery(random));
                    layout.direction("n" + j, "n" + i, randomDelivery(random));
                }
            }
        }
        return layout;
    }

    /** Mostly perfect, so that there are ties; sometimes lossy; now and then deaf, which makes a one-way link. */
    private static double randomDelivery(Random random) {
        int kind = random.nextInt(20);
        return kind == 0 ? 0 : kind < 7 ? 0.5 + random.nextDouble() / 2 : 1;
    }

    public static Layout leipzig() throws ConfigException {
        Path file = Path.of(System.getProperty("pdolsr.root"), "../shared/topologies/freifunk-leipzig.json");
        assumeTrue(Files.exists(file), "the Freifunk Leipzig topology is not at " + file.normalize());
        return LayoutFile.read(file);
    }

    /**
     * Delivers everything, but renumbers packets as if the layout's share were lost at an even pace. Link costs then
     * differ and yet hold still, which an exact comparison needs.
     */
    public static Simulation.Channel steadyApparentLoss(Layout layout) {
        Map<Layout.Direction, Integer> carried = new HashMap<>();
        return (from, to, packet) -> {
            if (Byte.toUnsignedInt(packet[Packet.HEADER_BYTES]) >= FIRST_UNICAST_TYPE) {
                return packet;
            }
            long count = carried.merge(new Layout.Direction(from, to), 1, Integer::sum);
            byte[] renumbered = packet.clone();
            ByteBuffer.wrap(renumbered).putShort(2, (short) (count * 16 / sixteenths(layout.delivery(from, to))));
            return renumbered;
        };
    }

    /** The delivery that {@link #steadyApparentLoss} shows, kept above the least that is usable. */
    public static long sixteenths(double delivery) {
        return Math.max(3, Math.round(16 * delivery));
    }
}
