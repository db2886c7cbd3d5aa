package org.pdolsr.core;

import java.util.Set;
import org.pdolsr.core.load.LoadTable;
import org.pdolsr.core.load.NextHopSelector;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.neighborhood.Neighborhood;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.ip.Address;

/** A router's information bases. Outside the core they are for reading, on the router's own thread. */
public record RouterState(
        LocalNode self,
        Neighborhood neighborhood,
        Topology topology,
        LoadTable loads,
        NextHopSelector selector,
        Journal journal) {
    boolean reportsLoad() {
        return self.config().load().enabled() && loads.isMeasured();
    }

    /** The rounds that a node's digest covers: those that all its neighbours should hold too. */
    Archive.Selection roundsSharedBy(Address node) {
        RouterConfig.Mode mode = self.config().mode();
        if (mode.floods()) {
            return topology.archive().all();
        }
        return topology.archive()
                .of(topology.links()
                        .around(
                                Set.of(node),
                                mode.tcHops() - 1,
                                neighborhood.advertisedSet().keySet()));
    }
}
