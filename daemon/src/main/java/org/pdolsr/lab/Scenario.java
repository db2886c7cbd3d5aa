package org.pdolsr.lab;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A pair of nodes to watch, and the load that should move their paths. */
record Scenario(String from, String to, List<Scenario.Load> loads) {
    /**
     * Background traffic.
     *
     * @param tcpSessions zero for UDP
     */
    record Load(String from, String to, int tcpSessions, int kbitPerSecond) {
        void start(Lab lab) throws IOException {
            if (tcpSessions == 0) {
                lab.traffic().udp(lab.node(from), lab.node(to), kbitPerSecond);
            } else {
                lab.traffic().tcp(lab.node(from), lab.node(to), tcpSessions, kbitPerSecond);
            }
        }

        @Override
        public String toString() {
            String kind = tcpSessions == 0 ? "UDP" : tcpSessions + " TCP sessions, each";
            return kind + " at " + kbitPerSecond + " kbit/s from " + from + " to " + to;
        }
    }

    /** The diamond's or the paper's scenario if the layout is theirs, and otherwise one made to fit. */
    static Optional<Scenario> suiting(Lab lab) throws IOException {
        Set<Layout.Direction> links = lab.layout().deliveries().keySet();
        if (links.equals(Shapes.diamond().deliveries().keySet())) {
            return Optional.of(new Scenario("a", "d", List.of(new Load("e", "f", 0, 2000), new Load("g", "h", 4, 16))));
        }
        if (links.equals(Shapes.lattice(19).deliveries().keySet())) {
            return Optional.of(new Scenario("b", "r", List.of(new Load("i", "h", 0, 1000))));
        }
        return acrossTheMesh(lab);
    }

    /** Watches the two nodes farthest apart, and loads the first relay between them. */
    private static Optional<Scenario> acrossTheMesh(Lab lab) throws IOException {
        Layout.Direction farthest = null;
        int mostHops = 0;
        for (String from : lab.layout().nodes()) {
            for (Map.Entry<String, Integer> to :
                    lab.layout().hopsFrom(from, Lab.DEPENDABLE_DELIVERY).entrySet()) {
                if (to.getValue() > mostHops) {
                    mostHops = to.getValue();
                    farthest = new Layout.Direction(from, to.getKey());
                }
            }
        }
        if (farthest == null) {
            return Optional.empty();
        }
        List<String> path = lab.path(farthest.from(), farthest.to(), "udp");
        List<Load> loads = path.size() < 3
                ? List.of()
                : List.of(new Load(path.get(1), path.get(2), 0, 1000), new Load(path.get(1), path.get(2), 2, 16));
        return Optional.of(new Scenario(farthest.from(), farthest.to(), loads));
    }
}
