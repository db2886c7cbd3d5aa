package org.pdolsr.core.neighborhood;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.wire.LinkQuality;

/**
 * A symmetric neighbour of a neighbour.
 *
 * @param quality as the neighbour in between sees it
 * @param sameChannel whether that neighbour hears it on the interface on which we hear that neighbour
 */
public record TwoHop(LinkQuality quality, boolean sameChannel) {
    /** Written out, since the generated methods are slow without the optimising compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TwoHop that && sameChannel == that.sameChannel && quality.equals(that.quality);
    }

    @Override
    public int hashCode() {
        return 31 * quality.hashCode() + Boolean.hashCode(sameChannel);
    }
}
