package org.pdolsr.core.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pdolsr.ip.Address;

/**
 * What the operator prefers, beyond what the protocol would choose.
 *
 * @param gatewayMargin how much dearer than the nearest the gateway in use may become, in {@link
 *     Dialect#UNIT_COST}s
 * @param costFactors by interface, for those that have one
 * @param linkCostFactors for single neighbours, in place of their interface's
 * @param silent the interfaces that nothing is relayed onto
 */
public record Policy(
        List<FilterRule> imports,
        int gatewayMargin,
        Map<String, Double> costFactors,
        Map<LinkId, Double> linkCostFactors,
        Set<String> silent) {
    /** A neighbour may be named by its address on the link, or by its main one. */
    public double costFactor(LinkId link, Address neighbor) {
        Double factor = linkCostFactors.get(link);
        if (factor == null && !linkCostFactors.isEmpty()) {
            factor = linkCostFactors.get(new LinkId(link.interfaceName(), neighbor));
        }
        return factor != null ? factor : costFactors.getOrDefault(link.interfaceName(), 1.0);
    }
}
