package org.pdolsr.core.load;

import java.util.Map;

/** The airtime that this node spends on one lane. */
record Usage(Map<String, Double> permilleByInterface) {
    static final Usage IDLE = new Usage(Map.of());

    boolean isInUse() {
        return !permilleByInterface.isEmpty();
    }

    double permille() {
        return permilleByInterface.values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    double permilleOn(String interfaceName) {
        return permilleByInterface.getOrDefault(interfaceName, 0.0);
    }
}
