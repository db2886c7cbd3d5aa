package org.pdolsr.core.topology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.ViewCodec;
import org.pdolsr.core.wire.ViewEntry;
import org.pdolsr.core.wire.ViewPart;
import org.pdolsr.ip.Address;

/**
 * What one node tells its neighbours of the mesh in hybrid or cluster mode: a distance vector that also carries some
 * topology. It is immutable.
 */
public final class View {
    public static final View EMPTY = new View(List.of(), 0, 0);

    /** Told of each link of a tree. */
    public interface BranchVisitor {
        /** {@code costToPreviousHop} is that of the path from the view's owner to where the link begins. */
        void branch(ViewEntry.Branch branch, long costToPreviousHop);
    }

    /** Nodes that are equally far from the view's owner. {@link ViewEntry.Head} explains the rest. */
    public record Cluster(List<Address> members, int distance, int hops, List<Address> adjacent) {
        /** The unit of distance. */
        public static final int STEP_COST = Dialect.UNIT_COST / 8;

        public long cost() {
            return (long) distance * STEP_COST;
        }
    }

    private static final long UNROOTED = -1;
    private static final long UNVISITED = -2;

    private final List<ViewEntry> entries;
    private final int hash;
    private final int weight;

    private long @Nullable [] costsToPreviousHops;
    private @Nullable List<Cluster> clusters;
    private @Nullable Map<Address, List<ViewEntry.Claims>> claims;

    private View(List<ViewEntry> entries, int hash, int weight) {
        this.entries = entries;
        this.hash = hash;
        this.weight = weight;
    }

    /** In {@link ViewEntry#ORDER}. */
    public List<ViewEntry> entries() {
        return entries;
    }

    public int hash() {
        return hash;
    }

    /** How many addresses it holds, as a measure of its memory. */
    int weight() {
        return weight;
    }

    private static int weightOf(ViewEntry entry) {
        if (entry instanceof ViewEntry.Claims its) {
            return 1 + its.aliases().size() + its.networks().size();
        }
        return entry instanceof ViewEntry.Head head ? 1 + head.adjacent().size() : 1;
    }

    /** The changes that would turn this view into one of these sorted entries. */
    public List<ViewEntry> changesTo(List<ViewEntry> wanted) {
        return changes(entries, wanted);
    }

    private static List<ViewEntry> changes(List<ViewEntry> held, List<ViewEntry> wanted) {
        List<ViewEntry> changes = new ArrayList<>();
        int next = 0;
        for (ViewEntry old : held) {
            while (next < wanted.size() && ViewEntry.ORDER.compare(wanted.get(next), old) < 0) {
                changes.add(wanted.get(next++));
            }
            if (next == wanted.size() || ViewEntry.ORDER.compare(wanted.get(next), old) > 0) {
                changes.add(new ViewEntry.Withdrawal(old.node(), old.slot()));
            } else if (!wanted.get(next++).equals(old)) {
                changes.add(wanted.get(next - 1));
            }
        }
        changes.addAll(wanted.subList(next, wanted.size()));
        return changes;
    }

    /** This view after a neighbour's message. Applying one twice does no harm. */
    View with(ViewPart part) {
        List<ViewEntry> listed = part.entries();
        if (!part.span() || (listed.isEmpty() && !(part.first() && part.last()))) {
            return with(listed);
        }
        int from = part.first() ? 0 : placeOf(listed.get(0));
        int to = part.last() ? entries.size() : placeOf(listed.get(listed.size() - 1));
        return with(changes(entries.subList(from, to), listed));
    }

    /** This view after sorted changes. */
    public View with(List<ViewEntry> changes) {
        if (changes.isEmpty()) {
            return this;
        }
        List<ViewEntry> merged = new ArrayList<>(entries.size() + changes.size());
        int nextHash = hash;
        int nextWeight = weight;
        int copied = 0;
        for (ViewEntry change : changes) {
            int place = placeOf(change);
            merged.addAll(entries.subList(copied, place));
            copied = place;
            if (isAt(place, change)) {
                nextHash -= ViewCodec.hash(entries.get(place));
                nextWeight -= weightOf(entries.get(copied++));
            }
            if (!(change instanceof ViewEntry.Withdrawal)) {
                merged.add(change);
                nextHash += ViewCodec.hash(change);
                nextWeight += weightOf(change);
            }
        }
        merged.addAll(entries.subList(copied, entries.size()));
        return new View(Collections.unmodifiableList(merged), nextHash, nextWeight);
    }

    /** What this view has for the node and slot of another entry, or else a withdrawal. */
    public ViewEntry inPlaceOf(ViewEntry other) {
        int place = placeOf(other);
        return isAt(place, other) ? entries.get(place) : new ViewEntry.Withdrawal(other.node(), other.slot());
    }

    /** Where an entry with this node and slot is, or would go. */
    private int placeOf(ViewEntry entry) {
        int found = Collections.binarySearch(entries, entry, ViewEntry.ORDER);
        return found >= 0 ? found : -found - 1;
    }

    private boolean isAt(int place, ViewEntry entry) {
        return place < entries.size() && ViewEntry.ORDER.compare(entries.get(place), entry) == 0;
    }

    /** Visits the links of the tree that are connected to a root. Any in a cycle, or with no root, are skipped. */
    public void forEachBranch(BranchVisitor visitor) {
        long[] costs = costsToPreviousHops();
        for (int i = 0; i < costs.length; i++) {
            if (costs[i] >= 0) {
                visitor.branch((ViewEntry.Branch) entries.get(i), costs[i]);
            }
        }
    }

    /** The cost of the path from the view's owner to a node of the tree, or {@link Long#MAX_VALUE}. */
    public long costTo(Address node) {
        int place = Collections.binarySearch(entries, new ViewEntry.Root(node, 0), ViewEntry.ORDER);
        long cost = place < 0 ? UNROOTED : costTo(entries.get(place), costsToPreviousHops()[place]);
        return cost == UNROOTED ? Long.MAX_VALUE : cost;
    }

    private long[] costsToPreviousHops() {
        if (costsToPreviousHops == null) {
            costsToPreviousHops = measureTree();
        }
        return costsToPreviousHops;
    }

    private long[] measureTree() {
        long[] costs = new long[entries.size()];
        Arrays.fill(costs, UNVISITED);
        int[] path = new int[entries.size()];
        for (int start = 0; start < costs.length; start++) {
            int depth = 0;
            int at = start;
            while (at >= 0 && costs[at] == UNVISITED && entries.get(at) instanceof ViewEntry.Branch branch) {
                costs[at] = UNROOTED;
                path[depth++] = at;
                at = Collections.binarySearch(entries, new ViewEntry.Root(branch.previousHop(), 0), ViewEntry.ORDER);
            }
            for (; depth > 0; at = path[--depth]) {
                costs[path[depth - 1]] = at < 0 ? UNROOTED : costTo(entries.get(at), costs[at]);
            }
        }
        return costs;
    }

    private static long costTo(ViewEntry entry, long costToPreviousHop) {
        if (entry instanceof ViewEntry.Root root) {
            return root.cost();
        }
        return entry instanceof ViewEntry.Branch branch && costToPreviousHop >= 0
                ? costToPreviousHop + branch.cost()
                : UNROOTED;
    }

    public List<Cluster> clusters() {
        if (clusters == null) {
            Map<Address, Cluster> byHead = new LinkedHashMap<>();
            for (ViewEntry entry : entries) {
                if (entry instanceof ViewEntry.Head head) {
                    List<Address> members = new ArrayList<>(List.of(head.node()));
                    byHead.put(head.node(), new Cluster(members, head.distance(), head.hops(), head.adjacent()));
                } else if (entry instanceof ViewEntry.Member member && byHead.containsKey(member.head())) {
                    requireNonNull(byHead.get(member.head())).members().add(member.node());
                }
            }
            clusters = List.copyOf(byHead.values());
        }
        return clusters;
    }

    /** For each node that has aliases or networks, its entries that name them. */
    public Map<Address, List<ViewEntry.Claims>> claims() {
        if (claims == null) {
            claims = entries.stream()
                    .filter(ViewEntry.Claims.class::isInstance)
                    .map(ViewEntry.Claims.class::cast)
                    .collect(Collectors.groupingBy(ViewEntry::node));
        }
        return claims;
    }
}
