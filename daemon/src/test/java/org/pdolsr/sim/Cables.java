package org.pdolsr.sim;

import java.io.IOException;
import java.util.List;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/** Cables between the nodes of a lab. */
public final class Cables {
    /** The setting that has a daemon use the cables of {@link #addTwoPaths} too. */
    public static final String ALL_INTERFACES = "interfaces=" + LabNode.INTERFACE + ",eth*";

    private Cables() {}

    /** Joins two nodes by a cable of their own, with addresses .1 and .2 in a /24. */
    public static void add(LabNode a, LabNode b, String name, String subnet) throws IOException {
        a.ip("link add " + name + " type veth peer name " + name + " netns "
                + b.namespace().name());
        for (LabNode node : List.of(a, b)) {
            node.ip("address add " + subnet + (node.equals(a) ? ".1/24" : ".2/24") + " dev " + name);
            node.ip("link set " + name + " up");
        }
    }

    /** The nodes for {@link #addTwoPaths}, of which only s and a hear each other. */
    public static Layout twoPathNodes() {
        return new Layout().chain("s", "a").add("b").add("c").add("d");
    }

    /**
     * Makes two paths that share no channel. The cable ethN has the subnet 10.88.N.
     *
     * <pre>
     *         eth1 --- b --- eth3
     * s ~~~ a                     d
     *         eth2 --- c --- eth4
     * </pre>
     */
    public static void addTwoPaths(Lab lab) throws IOException {
        int number = 1;
        for (String ends : List.of("ab", "ac", "bd", "cd")) {
            add(lab.node(ends.substring(0, 1)), lab.node(ends.substring(1)), "eth" + number, "10.88." + number++);
        }
    }
}
