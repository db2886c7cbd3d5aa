package org.pdolsr.core.internal.snapshot;

import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.LinkType;
import org.pdolsr.ip.Address;

/**
 * One link to a neighbour.
 *
 * @param local the address of our end
 * @param neighbor the neighbour's main address
 * @param cost the present one; null while routes cannot use the link
 * @param mpr whether we chose the neighbour as an MPR
 * @param mprSelector whether the neighbour chose us
 */
public record LinkSnapshot(
        LinkId id,
        Address local,
        Address neighbor,
        LinkType type,
        LinkQuality quality,
        @Nullable Integer cost,
        PriceSnapshot price,
        int willingness,
        boolean mpr,
        boolean mprSelector,
        Link.Times times) {
    public boolean isSymmetric() {
        return type == LinkType.SYM_LINK;
    }

    public boolean isUsable() {
        return cost != null;
    }
}
