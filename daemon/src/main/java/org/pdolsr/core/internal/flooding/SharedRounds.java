package org.pdolsr.core.internal.flooding;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.pdolsr.core.internal.link.Reliance;
import org.pdolsr.core.internal.mode.TopologyStrategy;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;

/**
 * Which rounds a node <i>shares</i>: those that its digest covers, and that it keeps its neighbours supplied with.
 *
 * @param ownLinks gives the links in our latest TC
 * @param zone gives the nodes whose rounds we keep
 */
public record SharedRounds(
        LocalNode self,
        Topology topology,
        TopologyStrategy mode,
        Reliance reliance,
        Supplier<Map<Address, LinkQuality>> ownLinks,
        Supplier<Set<Address>> zone) {
    /** Whether every node shares every round, as in flood mode. */
    boolean areAll() {
        return mode.tcTtl() == Message.MAX_TTL && !mode.exchangesViews();
    }

    private Set<Address> around(Address node) {
        return topology.links().soundlyAround(Set.of(node), mode.tcTtl() - 1, ownLinks.get());
    }

    /**
     * Whether rounds that a flood missed are made up for over a link. In a zone that includes every sound link, since a
     * better way to the neighbour may lead out of it.
     */
    boolean travelOver(Link link) {
        return link.isUsable()
                && (reliance.isNeeded(link)
                        || (!areAll()
                                && topology.links()
                                        .soundlyAround(Set.of(self.mainAddress()), 1, ownLinks.get())
                                        .contains(link.neighbor())));
    }

    /** Whether a link's neighbour may have no other way to get a round, so that it is repeated just in case. */
    boolean dependOn(Link link) {
        return areAll() ? reliance.isReliedOn(link) : travelOver(link);
    }

    Predicate<Address> byUs() {
        return areAll() ? node -> true : around(self.mainAddress())::contains;
    }

    public Archive.Selection ours() {
        return areAll() ? topology.archive().all() : topology.archive().of(around(self.mainAddress()));
    }

    /**
     * Our copies of the rounds that a neighbour shares. It is empty if they do not all lie in our zone, since we would
     * forget those that we fetched, and the digests could never agree.
     */
    Optional<Archive.Selection> of(Link link, boolean newcomer) {
        if (areAll()) {
            return Optional.of(topology.archive().all());
        }
        if (!link.isUsable() || !(newcomer || zone.get().contains(link.neighbor()))) {
            return Optional.empty();
        }
        Set<Address> nodes = around(link.neighbor());
        Set<Address> kept = zone.get();
        return newcomer || nodes.stream().allMatch(node -> kept.contains(node) || self.owns(node))
                ? Optional.of(topology.archive().of(nodes))
                : Optional.empty();
    }
}
