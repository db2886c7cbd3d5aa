package org.pdolsr.core.internal.spf;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Hello;
import org.pdolsr.ip.Address;

/** The links that TCs and HELLOs tell of, as a graph. */
public record LinkState(LocalNode self, Neighborhood neighborhood, Topology topology) {
    /** The graph of the links that begin at the nodes which {@code counts} accepts. */
    Graph graph(Predicate<Address> counts) {
        return self.dialect().hasLinkQuality() ? linkQualityGraph(counts) : rfcGraph(counts);
    }

    /**
     * The graph as olsrd builds it: from TCs only, with no regard for willingness, and with a link only if both ends
     * advertise it. That last rule removes a dead node long before its TC's five minutes of validity are over.
     */
    private Graph linkQualityGraph(Predicate<Address> counts) {
        Graph graph = new Graph();
        topology.links().forEach((from, to, quality) -> {
            if (counts.test(from) && mayLeadTo(from, to, counts)) {
                graph.add(from, to, self.metric().cost(quality));
            }
        });
        return graph;
    }

    /**
     * Brings the graph of all links up to date, given the nodes whose TCs have changed. Returns false if it must be
     * built anew: RFC 3626's depends on more than TCs, and patches leave the vertices of departed nodes behind.
     */
    boolean patch(Graph graph, Set<Address> revised) {
        if (!self.dialect().hasLinkQuality()
                || graph.size() > 2 * topology.links().advertiserCount()) {
            return false;
        }
        // A link counts only if both ends advertise it, so one that comes or goes takes its reverse with it.
        Set<Address> farEnds = new HashSet<>();
        for (Address node : revised) {
            Set<Address> changed = new HashSet<>();
            graph.forEachFrom(node, (to, cost) -> changed.add(to));
            relink(graph, node);
            graph.forEachFrom(node, (to, cost) -> {
                if (!changed.remove(to)) {
                    changed.add(to);
                }
            });
            farEnds.addAll(changed);
        }
        farEnds.forEach(node -> relink(graph, node));
        return true;
    }

    private void relink(Graph graph, Address node) {
        graph.removeFrom(node);
        topology.links().forEachFrom(node, (to, quality) -> {
            if (mayLeadTo(node, to, any -> true)) {
                graph.add(node, to, self.metric().cost(quality));
            }
        });
    }

    /**
     * Whether a link may be used. It must not end at this node. In the link-quality dialects its far end must also
     * advertise the reverse link, if that node is one which {@code counts} accepts.
     */
    boolean mayLeadTo(Address from, Address to, Predicate<Address> counts) {
        return !self.owns(to)
                && (!self.dialect().hasLinkQuality()
                        || !counts.test(to)
                        || topology.links().advertises(to, from));
    }

    /**
     * The graph as RFC 3626 builds it. A leaf may send no TC, so it is enough that one end advertises a link, and
     * HELLOs supply the second hop.
     */
    private Graph rfcGraph(Predicate<Address> counts) {
        Map<Address, Link> bestLinks = neighborhood.bestLinks();
        Graph graph = new Graph();
        BiConsumer<Address, Address> addHop = (from, to) -> {
            Link link = bestLinks.get(from);
            if (counts.test(from) && !self.owns(to) && (link == null || link.willingness() != Hello.WILL_NEVER)) {
                graph.add(from, topology.aliases().mainAddressOf(to), Dialect.UNIT_COST);
            }
        };
        topology.links().forEach((from, to, quality) -> addHop.accept(from, to));
        bestLinks.forEach((neighbor, link) -> link.forEachTwoHop((to, twoHop) -> addHop.accept(neighbor, to)));
        return graph;
    }
}
