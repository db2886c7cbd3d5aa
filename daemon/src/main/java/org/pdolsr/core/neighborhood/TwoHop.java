package org.pdolsr.core.neighborhood;

import org.pdolsr.core.wire.LinkQuality;

/**
 * A symmetric neighbour of a neighbour.
 *
 * @param quality as the neighbour in between sees it
 * @param sameChannel whether that neighbour hears it on the interface on which we hear that neighbour
 */
public record TwoHop(LinkQuality quality, boolean sameChannel) {}
