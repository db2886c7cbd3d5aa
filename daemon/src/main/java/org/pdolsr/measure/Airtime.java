package org.pdolsr.measure;

/**
 * Shares of an interval, which is the form that every source of load is brought into.
 *
 * @param transmitPermille taken by the frames that an interface sent
 * @param detectedPermille taken by all frames that it knows of, its own included
 */
public record Airtime(double transmitPermille, double detectedPermille) {}
