package org.pdolsr.sim;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.pdolsr.lab.Layout;

/** Cuts random links of a layout one by one, and gives each back as it was some cuts later. */
public final class Outages {
    private final Deque<Layout.Direction> down = new ArrayDeque<>();
    private final Layout layout;
    private final Map<Layout.Direction, Double> whole;
    private final List<Layout.Direction> links;
    private final int mostDown;

    /** Apart from the routers' generator, so that a change to them leaves the failures as they are. */
    private final Random random;

    public Outages(Layout layout, int mostDown, long seed) {
        this.layout = layout;
        this.mostDown = mostDown;
        whole = layout.deliveries();
        links = Meshes.links(layout);
        random = new Random(seed);
    }

    public void cutOne() {
        if (down.size() >= mostDown) {
            mendOne();
        }
        List<Layout.Direction> up =
                links.stream().filter(link -> !down.contains(link)).toList();
        down.add(up.get(random.nextInt(up.size())));
        layout.link(down.getLast().from(), down.getLast().to(), 0);
    }

    /** Returns whether a link was down. */
    public boolean mendOne() {
        Layout.Direction link = down.poll();
        if (link != null) {
            layout.direction(link.from(), link.to(), whole.get(link));
            layout.direction(
                    link.to(), link.from(), whole.getOrDefault(new Layout.Direction(link.to(), link.from()), 0.0));
        }
        return link != null;
    }
}
