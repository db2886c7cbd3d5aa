package org.pdolsr.sim.olsrd;

import java.util.HashMap;
import java.util.Map;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.LinkEntry;
import org.pdolsr.core.wire.LinkQuality;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.core.wire.Tc;
import org.pdolsr.ip.Address;

/** The links that olsrd holds of one originator, and the filter that its TCs must pass to be used or relayed. */
final class Advertiser {
    private static final int OLD_NUMBERS = 1024;
    private static final int OLD_ANSNS = 256;
    private static final int NEW_NUMBERS = 8192;
    private static final int NEW_ANSNS = 1024;
    private static final int OLD_TCS_BEFORE_RESTART = 32;

    /** Its quality is unusable until a second TC has listed it. */
    private record Edge(SequenceNumber ansn, LinkQuality quality) {}

    private final Map<Address, Edge> edges = new HashMap<>();
    private SequenceNumber number;
    private SequenceNumber ansn;
    private SequenceNumber stray;
    private int oldTcs;
    private long validUntilMs = Long.MIN_VALUE;

    /** Takes a TC in, unless the filter rejects it. */
    boolean accept(Message message, Tc tc, long nowMs) {
        if (nowMs >= validUntilMs) {
            edges.clear();
        }
        if (!edges.isEmpty() && !passes(message.sequence(), tc.ansn())) {
            return false;
        }
        number = message.sequence();
        ansn = tc.ansn();
        stray = null;
        oldTcs = 0;
        validUntilMs = nowMs + message.vtime().durationMs();
        for (LinkEntry entry : tc.entries()) {
            boolean known = edges.containsKey(entry.address());
            edges.put(
                    entry.address(),
                    new Edge(ansn, known ? Dialect.ETX.quality(entry.qualityBytes()) : new LinkQuality(0, 0)));
        }
        // Links of a higher ANSN, as a restart can leave them, stay.
        edges.values().removeIf(edge -> tc.isFarewell() || (tc.isWholeSet() && ansn.minus(edge.ansn()) > 0));
        return true;
    }

    private boolean passes(SequenceNumber itsNumber, SequenceNumber itsAnsn) {
        int numberStep = itsNumber.minus(number);
        int ansnStep = itsAnsn.minus(ansn);
        if (numberStep <= 0 && numberStep > -OLD_NUMBERS && ansnStep <= 0 && ansnStep > -OLD_ANSNS) {
            return numberStep != 0 && ++oldTcs > OLD_TCS_BEFORE_RESTART;
        }
        if (numberStep > 0 && numberStep <= NEW_NUMBERS && ansnStep >= 0 && ansnStep < NEW_ANSNS) {
            return true;
        }
        // One stray TC is rejected with all its copies. A second shows a restart.
        stray = stray == null ? itsNumber : stray;
        return !stray.equals(itsNumber);
    }

    Map<Address, LinkQuality> links(long nowMs) {
        Map<Address, LinkQuality> links = new HashMap<>();
        if (nowMs < validUntilMs) {
            edges.forEach((to, edge) -> links.put(to, edge.quality()));
        }
        return links;
    }
}
