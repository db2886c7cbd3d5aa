package org.pdolsr.core.internal.flooding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.neighborhood.TwoHop;
import org.pdolsr.core.wire.Message;

/** A round that was adopted lately, and what is known of which neighbours have it. */
final class RecentRound {
    /** Further copies say little more of who has heard one. */
    private static final int MAX_SENDERS = 8;

    private static final long BURST_MEMORY_MS = 20_000;

    /** More than a link that fails and returns gives rise to. */
    private static final double RESTLESS_ROUNDS = 4;

    final Message marker;
    final int hash;
    final long adoptedMs;

    /** The links that we owe the round, each with the chance that its neighbour still lacks it. */
    final Map<LinkId, Double> owed = new TreeMap<>();

    /** The links whose neighbours are known to hold it. */
    final Set<LinkId> holders = new HashSet<>();

    /** Whether it adds or removes a link, alias or network, so that routes are wrong until it arrives. */
    boolean news;

    /** Whether this node originated it, or is the MPR of a neighbour that sent it. */
    boolean relay;

    /** How many of our digests have had a receipt for it since a copy last came, on each interface. */
    final Map<String, Integer> receipts = new HashMap<>();

    long sentMs = Long.MIN_VALUE / 2;
    long dueMs = Long.MAX_VALUE;

    /** The originator's rounds of late, this one included. */
    private double burst = 1;

    private final List<Link> senders = new ArrayList<>(2);

    RecentRound(Message marker, int hash, long nowMs) {
        this.marker = marker;
        this.hash = hash;
        adoptedMs = nowMs;
    }

    /** Takes over from the round of the same originator that it replaces. */
    void succeed(RecentRound earlier) {
        burst = 1 + earlier.burst * Math.exp((double) (earlier.adoptedMs - adoptedMs) / BURST_MEMORY_MS);
        news = earlier.news && !earlier.owed.isEmpty() && !isRestless();
    }

    /** Whether its originator floods so often, as a moving node does, that the next round will soon make up for it. */
    boolean isRestless() {
        return burst > RESTLESS_ROUNDS;
    }

    /** Notes that the neighbour on a link has broadcast it. */
    void broadcastBy(Link sender) {
        if (senders.size() < MAX_SENDERS) {
            senders.add(sender);
        }
    }

    void heldBy(LinkId link) {
        holders.add(link);
        owed.remove(link);
    }

    /** The chance that a neighbour has missed all the copies that others were heard to broadcast. */
    double chanceMissedBy(LinkId link) {
        double chance = 1;
        for (Link sender : senders) {
            chance *= chanceMissed(sender, link);
        }
        return chance;
    }

    /** The chance that one neighbour's broadcast misses another, going by the first one's HELLO. */
    static double chanceMissed(Link sender, LinkId link) {
        TwoHop onward = sender.twoHop(link.remote());
        return onward != null
                        && onward.sameChannel()
                        && onward.quality().isUsable()
                        && sender.id().interfaceName().equals(link.interfaceName())
                ? 1 - onward.quality().delivery()
                : 1;
    }
}
