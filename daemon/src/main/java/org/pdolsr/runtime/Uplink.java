package org.pdolsr.runtime;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.EchoSocket;
import org.pdolsr.kernel.KernelLink;

/** Finds out whether the host's own default route of one family leads anywhere. */
final class Uplink {
    private static final Logger LOG = Logger.getLogger(Uplink.class.getName());

    static final long PROBE_INTERVAL_MS = 2000;

    /** Rounds in a row that must go unanswered, or be answered, before the verdict changes. */
    private static final int ROUNDS_TO_FAIL = 4;

    private static final int ROUNDS_TO_RECOVER = 3;

    private final Family family;
    private final RandomGenerator random = new Random();

    /** The tokens of the last two rounds, since a loaded uplink can take seconds to answer. */
    private final Deque<Long> tokens = new ArrayDeque<>();

    private List<Address> targets = List.of();
    private @Nullable KernelLink link;
    private @Nullable EchoSocket socket;
    private boolean works;
    private boolean judged;
    private int contraryRounds;

    Uplink(Family family) {
        this.family = family;
    }

    /**
     * Names what to ping, and through which interface. The pings cannot leave by another, and so cannot be answered
     * through another node's uplink.
     */
    void watch(List<Address> nextTargets, @Nullable KernelLink nextLink) {
        targets = nextTargets;
        KernelLink wanted = targets.isEmpty() ? null : nextLink;
        if (wanted != null && link != null && wanted.index() == link.index()) {
            return;
        }
        if (socket != null) {
            socket.close();
            socket = null;
        }
        link = wanted;
        works = false;
        judged = false;
        contraryRounds = 0;
        try {
            socket = wanted == null ? null : new EchoSocket(family, wanted.name());
            // At once, so that a gateway that restarts knows before it must announce anything.
            probe();
        } catch (IOException e) {
            LOG.warning("cannot probe the uplink (" + e.getMessage() + "), so no default route is announced;"
                    + " grant CAP_NET_RAW, or unset gateway.probes");
        }
    }

    /** Whether a default route may be announced. */
    boolean isTrusted() {
        return targets.isEmpty() || works;
    }

    boolean isDead() {
        return judged && !works;
    }

    boolean isProbed() {
        return socket != null;
    }

    /** Takes a round. Returns whether the verdict changed. */
    boolean probe() {
        if (socket == null || link == null) {
            return false;
        }
        boolean answered = !Collections.disjoint(socket.answers(), tokens);
        if (tokens.size() > 1) {
            tokens.remove();
        }
        tokens.add(random.nextLong());
        for (Address target : targets) {
            socket.ping(target, tokens.getLast());
        }
        contraryRounds = judged && answered == works ? 0 : contraryRounds + 1;
        if (contraryRounds < (!answered ? ROUNDS_TO_FAIL : judged ? ROUNDS_TO_RECOVER : 1)) {
            return false;
        }
        works = answered;
        judged = true;
        contraryRounds = 0;
        LOG.log(
                works ? Level.INFO : Level.WARNING,
                "the uplink on " + link.name()
                        + (works ? " works" : " answers no ping to " + targets + ", so no default route is announced"));
        return true;
    }
}
