package org.pdolsr.core.internal.snapshot;

import java.util.List;

/**
 * A whole node in a few figures. {@code interfaces} has the name of each one in use once. {@code usableLinks} leaves
 * out those that have failed.
 */
public record Summary(List<String> interfaces, long usableLinks, int routes) {}
