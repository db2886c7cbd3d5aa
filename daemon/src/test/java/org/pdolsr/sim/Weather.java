package org.pdolsr.sim;

import java.util.List;
import java.util.Random;
import org.pdolsr.lab.Layout;

/** What a simulated mesh's links do to frames, beyond the layout's own loss. */
public enum Weather {
    /** Each frame is lost independently. */
    STEADY(0, 1),
    /** The same share is lost in fades. */
    FADING(300, 1),
    /** Every frame is late. */
    LATE(0, 300),
    /** For each node, one further pair hears 4 to 20 % of each other's frames. */
    FAINT(0, 1);

    public final long fadeMs;
    public final long delayMs;

    Weather(long fadeMs, long delayMs) {
        this.fadeMs = fadeMs;
        this.delayMs = delayMs;
    }

    /** A simulation whose nodes have yet to be started. The {@code spare} ones are added with no links. */
    public Simulation over(Layout layout, long seed, String... spare) {
        if (this == FAINT) {
            addFaintLinks(layout, new Random(seed));
        }
        List.of(spare).forEach(layout::add);
        Simulation sim = new Simulation(layout, seed);
        sim.keepsEvents = false;
        sim.delayMs = () -> delayMs;
        if (fadeMs > 0) {
            sim.channel = Meshes.fades(sim, fadeMs);
        }
        return sim;
    }

    private static void addFaintLinks(Layout layout, Random random) {
        List<String> names = layout.nodes();
        for (String name : names) {
            String other = names.get(random.nextInt(names.size()));
            if (!other.equals(name) && layout.delivery(name, other) + layout.delivery(other, name) == 0) {
                layout.link(name, other, 0.04 + 0.16 * random.nextDouble());
            }
        }
    }
}
