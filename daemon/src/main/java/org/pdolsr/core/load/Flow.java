package org.pdolsr.core.load;

import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.ip.Address;

/** All that this node sends or forwards to one destination with one protocol. */
public record Flow(Address destination, TrafficClass traffic) {}
