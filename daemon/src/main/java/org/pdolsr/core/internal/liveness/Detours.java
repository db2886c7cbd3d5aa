package org.pdolsr.core.internal.liveness;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.ip.Address;

/**
 * The last resort in the hop-count dialect, where a link cannot be made dear. A link that has failed or keeps failing
 * is advertised as lost for as long as its far end can be reached another way.
 *
 * @param reachableOver gives the nodes that some of our links lead to
 */
public record Detours(
        LocalNode self, Neighborhood neighborhood, Function<Predicate<LinkId>, Set<Address>> reachableOver) {
    public void review(long nowMs) {
        if (self.dialect().hasLinkQuality()) {
            return;
        }
        List<Link> doubtful = neighborhood.links().stream()
                .filter(link -> link.isWithheld()
                        || (link.isSymmetric() && link.standing().isDiscredited()))
                .toList();
        if (doubtful.isEmpty()) {
            return;
        }

        Set<LinkId> sound = new HashSet<>();
        Set<Address> reachable = new HashSet<>();
        for (Link link : neighborhood.links()) {
            if (link.isSymmetric() && !link.standing().isDiscredited()) {
                sound.add(link.id());
                reachable.add(link.neighbor());
            }
        }
        reachable.addAll(reachableOver.apply(sound::contains));
        for (Link link : doubtful) {
            neighborhood.withhold(link, link.standing().isDiscredited() && reachable.contains(link.neighbor()), nowMs);
        }
    }
}
