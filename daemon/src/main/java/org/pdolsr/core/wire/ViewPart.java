package org.pdolsr.core.wire;

import java.util.List;

/**
 * Some of a node's view, for its neighbours. With no entries, it only says what the view's hash is.
 *
 * @param range the sender's {@code topology.range}
 * @param hash of the whole view, once all parts are applied
 * @param span whether it lists all that the view has from its first entry to its last. Otherwise it lists changes.
 * @param first whether no part comes before it. A first span has no lower end.
 * @param last whether no part follows. A last span has no upper end.
 * @param entries in {@link ViewEntry#ORDER}
 */
public record ViewPart(
        TopologyMode mode, int range, int hash, boolean span, boolean first, boolean last, List<ViewEntry> entries)
        implements Body {
    ViewPart withEntries(List<ViewEntry> some, boolean isFirst, boolean isLast) {
        return new ViewPart(mode, range, hash, span, isFirst, isLast, some);
    }
}
