package org.pdolsr.core.internal.spf;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.routing.internal.Terrain;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.topology.View;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.ViewCodec;
import org.pdolsr.ip.Address;

/**
 * Cluster mode: Dijkstra's algorithm over the clusters in all neighbours' views.
 *
 * <p>The cluster paper estimates the distance through a cluster from its size, and nodes that estimate differently can
 * form a loop. Here only nodes at the same distance share a cluster, so that distance is true of each member, and a
 * next hop must be strictly closer to the destination. Link costs are rounded first, since otherwise few distances
 * would be equal.
 */
public record ClusterPaths(LocalNode self, Neighborhood neighborhood, Topology topology) implements PathFinder {

    private static final int STEPS_PER_HALF_HOP = 4;

    /** A cluster in a neighbour's view, and our distance to it that way. A cluster at 0 hops is the neighbour. */
    private record Offer(Graph.FirstHop first, View.Cluster cluster, int distance) {
        /** At equal distance the larger cluster goes first, so that one contained in it is left with no members. */
        static final Comparator<Offer> NEAREST_FIRST = Comparator.comparingInt(Offer::distance)
                .thenComparingInt(offer -> -offer.cluster().members().size());

        Offer(Graph.FirstHop first, View.Cluster cluster) {
            this(first, cluster, distanceOver(first) + cluster.distance());
        }

        static Offer itself(Graph.FirstHop first) {
            return new Offer(first, new View.Cluster(List.of(first.neighbor()), 0, 0, List.of()));
        }
    }

    /**
     * A node that has been reached.
     *
     * @param ways the first hops of its shortest paths
     */
    private record Reach(int distance, List<Graph.FirstHop> ways, List<Candidate> candidates) {}

    /**
     * The cost of one of our links as a distance, rounded to the nearest half hop. A cost that would round to zero
     * counts as one step, so that an Ethernet link under etx-eth stays far cheaper than any radio link.
     */
    private static int distanceOver(Graph.FirstHop first) {
        int halfHop = STEPS_PER_HALF_HOP * View.Cluster.STEP_COST;
        return Math.max(1, (first.cost() + halfHop / 2) / halfHop * STEPS_PER_HALF_HOP);
    }

    @Override
    public Paths find(List<Graph.FirstHop> firstHops, Map<Address, LinkQuality> advertised, boolean onlyLinksChanged) {
        Map<Address, Reach> reached = new HashMap<>();
        List<View.Cluster> taken = new ArrayList<>();
        return new Paths(
                search(firstHops, reached, taken::add),
                some -> search(some, new HashMap<>(), cluster -> {}),
                node -> requireNonNull(reached.get(node)).distance(),
                this::around,
                Terrain.Links.NONE,
                Set.of(),
                new ClusterMerger().entriesOf(taken),
                false);
    }

    private Map<Address, Survey.Onward> around(Address neighbor, long radius) {
        Map<Address, Survey.Onward> found = new HashMap<>();
        for (View.Cluster cluster : Objects.requireNonNullElse(topology.views().of(neighbor), View.EMPTY)
                .clusters()) {
            if (cluster.distance() < radius) {
                Survey.Onward onward = new Survey.Onward(cluster.distance(), cluster.cost(), cluster.hops());
                cluster.members().forEach(member -> found.put(member, onward));
            }
        }
        return found;
    }

    /** Fills {@code reached}, passes each cluster that it accepts to {@code taken}, and returns the candidates. */
    private Map<Address, List<Candidate>> search(
            List<Graph.FirstHop> firstHops, Map<Address, Reach> reached, Consumer<View.Cluster> taken) {
        List<Offer> offers = new ArrayList<>();
        List<Offer> viewless = new ArrayList<>();
        for (Graph.FirstHop first : firstHops) {
            View view = topology.views().of(first.neighbor());
            if (view == null) {
                viewless.add(Offer.itself(first));
            } else {
                offers.add(Offer.itself(first));
                view.clusters().forEach(cluster -> offers.add(new Offer(first, cluster)));
            }
        }
        offers.sort(Offer.NEAREST_FIRST);
        // Neighbours whose view has not arrived come last. Otherwise the direct link would become the path to such a
        // neighbour, and the nodes behind it, which only other neighbours' views describe, would be lost.
        offers.addAll(viewless);
        offers.forEach(offer -> take(offer, reached).ifPresent(taken));
        return candidates(offers, reached);
    }

    /**
     * Accepts the members of an offered cluster that no nearer cluster has reached, and returns them as a cluster of
     * our own view. A neighbour's cluster is believed only if that neighbour is on a shortest path to a node adjacent
     * to the cluster. That never holds for an echo of our own view, so the distance to a dead node cannot count to
     * infinity.
     */
    private Optional<View.Cluster> take(Offer offer, Map<Address, Reach> reached) {
        View.Cluster cluster = offer.cluster();
        List<Address> adjacent = new ArrayList<>();
        if (cluster.hops() > 0) {
            for (Address node :
                    cluster.adjacent().isEmpty() ? List.of(offer.first().neighbor()) : cluster.adjacent()) {
                Reach before = reached.get(node);
                if (before != null && before.ways().contains(offer.first())) {
                    adjacent.add(node);
                }
            }
            if (adjacent.isEmpty() || Math.max(offer.distance(), cluster.hops()) >= ViewCodec.MAX_NUMBER) {
                return Optional.empty();
            }
        }
        List<Address> members = new ArrayList<>();
        for (Address member : cluster.members()) {
            Reach reach = reached.get(member);
            if (reach == null && !self.owns(member)) {
                reach = new Reach(offer.distance(), new ArrayList<>(2), new ArrayList<>(2));
                reached.put(member, reach);
                members.add(member);
            }
            if (reach != null && reach.distance() == offer.distance()) {
                reach.ways().add(offer.first());
            }
        }
        return members.isEmpty()
                ? Optional.empty()
                : Optional.of(new View.Cluster(members, offer.distance(), cluster.hops() + 1, adjacent));
    }

    /**
     * For each node, the neighbours that are strictly closer to it than we are. They are ranked by unrounded costs as
     * far as HELLOs give those, which is for the first two hops.
     */
    private Map<Address, List<Candidate>> candidates(List<Offer> offers, Map<Address, Reach> reached) {
        Map<Graph.FirstHop, Map<Address, Integer>> secondHops = new HashMap<>();
        for (Offer offer : offers) {
            Graph.FirstHop first = offer.first();
            View.Cluster cluster = offer.cluster();
            for (Address member : cluster.members()) {
                Reach reach = reached.get(member);
                boolean believed = reach != null && (offer.distance() >= reach.distance() || cluster.hops() == 0);
                if (reach != null && believed && cluster.distance() < reach.distance()) {
                    Integer exact = cluster.hops() == 1
                            ? secondHops.computeIfAbsent(first, this::costsFrom).get(member)
                            : null;
                    // A HELLO gives only the loss, so a cost far below the rounded one has left out the link's rate.
                    long rest =
                            exact != null && cluster.cost() - exact <= Dialect.UNIT_COST / 4 ? exact : cluster.cost();
                    reach.candidates()
                            .add(new Candidate(
                                    first.link(), first.neighbor(), first.cost() + rest, cluster.hops() + 1));
                }
            }
        }
        Map<Address, List<Candidate>> candidates = new HashMap<>();
        reached.forEach((node, reach) -> {
            List<Candidate> all = reach.candidates();
            all.sort(Candidate.SHORTEST_FIRST);
            long dearest = all.get(0).cost() + self.inHops(self.config().load().keepMargin());
            all.removeIf(candidate -> candidate.cost() > dearest);
            candidates.put(node, List.copyOf(all.subList(0, Math.min(all.size(), Graph.MAX_CANDIDATES))));
        });
        return candidates;
    }

    private Map<Address, Integer> costsFrom(Graph.FirstHop first) {
        Map<Address, Integer> costs = new HashMap<>();
        requireNonNull(neighborhood.find(first.link())).forEachTwoHop((address, twoHop) -> {
            if (twoHop.quality().isUsable()) {
                int cost = self.metric().cost(twoHop.quality());
                costs.merge(topology.aliases().mainAddressOf(address), cost, Math::min);
            }
        });
        return costs;
    }
}
