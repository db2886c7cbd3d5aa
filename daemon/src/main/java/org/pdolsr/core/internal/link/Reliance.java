package org.pdolsr.core.internal.link;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pdolsr.core.internal.metric.Relevance;
import org.pdolsr.core.neighborhood.Link;

/**
 * Says over which links it is worth making up for lost news. A neighbour to which there is a far better way than its
 * own link gets the news by that way, and gives us none that we would not get sooner.
 */
public interface Reliance {
    /** The two ends of a link measure it differently, so the other end may take it for the best up to this stretch. */
    double TIE_STRETCH = 1.2;

    /** How many times as much as our way to its neighbour a link costs. It is 1 if it is that way, or there is none. */
    double stretch(Link link);

    /** Whether what is known to be missing is sent over it. */
    default boolean isNeeded(Link link) {
        return link.isUsable() && stretch(link) <= Relevance.STRETCH;
    }

    /** Whether news is repeated over it just in case. */
    default boolean isReliedOn(Link link) {
        return link.isUsable() && stretch(link) <= TIE_STRETCH;
    }

    /** How often something must be broadcast, for the chance that any of these links misses it all to be this low. */
    static int copies(Stream<Link> links, double acceptedMiss, int most) {
        double[] losses = links.mapToDouble(link -> 1 - link.likelyQuality().delivery())
                .filter(loss -> loss > 0)
                .toArray();
        return IntStream.range(1, most)
                .filter(copies -> Arrays.stream(losses)
                                .map(loss -> Math.pow(loss, copies))
                                .sum()
                        <= acceptedMiss)
                .findFirst()
                .orElse(most);
    }
}
