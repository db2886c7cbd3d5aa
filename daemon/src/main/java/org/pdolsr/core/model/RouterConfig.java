package org.pdolsr.core.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.internal.LinkCosts;
import org.pdolsr.core.wire.Dialect;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.NodeLoad;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.core.wire.internal.Channels;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/**
 * Everything that shapes a router's behaviour. docs/settings.md describes each value.
 *
 * @param mainAddress null to take the address of the first interface that comes up
 */
public record RouterConfig(
        Family family,
        Dialect dialect,
        @Nullable Address mainAddress,
        List<Prefix> announce,
        Mode mode,
        Olsr olsr,
        Mobility mobility,
        Load load,
        Policy policy,
        Limits limits,
        LinkCosts linkCosts) {

    /** Links cost what they do by default. */
    public RouterConfig(
            Family family,
            Dialect dialect,
            @Nullable Address mainAddress,
            List<Prefix> announce,
            Mode mode,
            Olsr olsr,
            Mobility mobility,
            Load load,
            Policy policy,
            Limits limits) {
        this(family, dialect, mainAddress, announce, mode, olsr, mobility, load, policy, limits, LinkCosts.DEFAULT);
    }

    public RouterConfig announcing(List<Prefix> prefixes) {
        return new RouterConfig(
                family, dialect, mainAddress, prefixes, mode, olsr, mobility, load, policy, limits, linkCosts);
    }

    /** The {@code topology} settings. */
    public record Mode(TopologyMode kind, int range) {
        public boolean floods() {
            return kind == TopologyMode.FLOOD;
        }

        /** How far our TCs go. */
        public int tcHops() {
            return switch (kind) {
                case FLOOD -> Message.MAX_TTL;
                case HYBRID -> range;
                case CLUSTER -> 0;
            };
        }
    }

    /**
     * RFC 3626's parameters.
     *
     * @param interfaceTimers by name, for the interfaces whose timers may differ from the node's
     * @param fisheye whether most repetitions of a TC go only a few hops
     */
    public record Olsr(
            long helloIntervalMs,
            long helloValidityMs,
            long tcIntervalMs,
            long tcValidityMs,
            int willingness,
            int mprCoverage,
            int tcRedundancy,
            boolean hysteresis,
            Timers.Timer mid,
            Timers.Timer hna,
            Map<String, Timers> interfaceTimers,
            boolean fisheye) {
        /** All interfaces have the same timers, MIDs and HNAs have the TC's, and there is no fisheye. */
        public Olsr(
                long helloIntervalMs,
                long helloValidityMs,
                long tcIntervalMs,
                long tcValidityMs,
                int willingness,
                int mprCoverage,
                int tcRedundancy,
                boolean hysteresis) {
            this(
                    helloIntervalMs,
                    helloValidityMs,
                    tcIntervalMs,
                    tcValidityMs,
                    willingness,
                    mprCoverage,
                    tcRedundancy,
                    hysteresis,
                    new Timers.Timer(tcIntervalMs, tcValidityMs),
                    new Timers.Timer(tcIntervalMs, tcValidityMs),
                    Map.of(),
                    false);
        }

        /** The timers in force on an interface. */
        public Timers timers(String interfaceName) {
            Timers own = interfaceTimers.get(interfaceName);
            return own != null
                    ? own
                    : new Timers(
                            new Timers.Timer(helloIntervalMs, helloValidityMs),
                            new Timers.Timer(tcIntervalMs, tcValidityMs),
                            mid,
                            hna);
        }
    }

    /**
     * Which of the mechanisms for reacting fast to changes are in use.
     *
     * @param enabled whether a change sends a HELLO or TC ahead of its timer. All the others need it.
     */
    public record Mobility(boolean enabled, boolean injection, boolean backOff, boolean probes, boolean adaptiveHold) {
        public Mobility {
            injection &= enabled;
            backOff &= injection;
            probes &= enabled;
            adaptiveHold &= enabled;
        }
    }

    /**
     * PD-OLSR's parameters.
     *
     * @param costMargin how much more than the shortest path a candidate may cost, in {@link Dialect#UNIT_COST}s
     * @param trafficMarginPermille how much quieter a candidate must be, at least, to take a route over
     * @param detours whether a flow may take a longer way round a busy relay. Only with the damped rule.
     * @param multipath whether TCP sessions are spread over paths that share no channel. Only with that rule, too.
     */
    public record Load(
            boolean enabled,
            LoadRule rule,
            int costMargin,
            int trafficMarginPermille,
            boolean detours,
            boolean multipath) {
        public Load {
            detours &= enabled && rule == LoadRule.DAMPED;
            multipath &= enabled && rule == LoadRule.DAMPED;
        }

        /** With detours and multipath, as by default. */
        public Load(boolean enabled, LoadRule rule, int costMargin, int trafficMarginPermille) {
            this(enabled, rule, costMargin, trafficMarginPermille, true, true);
        }

        /**
         * How much more than the shortest path a next hop may come to cost before a flow in use must leave it. Under
         * the damped rule this is wider than {@code costMargin}, which limits where a flow may move to: on a busy
         * channel HELLOs collide, and ETX fluctuates by well over that margin.
         */
        public int keepMargin() {
            return enabled && rule == LoadRule.DAMPED ? 4 * costMargin : costMargin;
        }

        /** Whether traffic has changed by enough to tell others. */
        public boolean isStep(int beforePermille, int nowPermille) {
            return Math.abs(nowPermille - beforePermille) >= Math.max(trafficMarginPermille, beforePermille / 5);
        }

        /** Whether a node's traffic has changed by that much, in all or on one of its channels. */
        public boolean isStep(NodeLoad before, NodeLoad now) {
            return isStep(before.trafficPermille(), now.trafficPermille())
                    || isStepOnListed(before.channels(), before, now)
                    || isStepOnListed(now.channels(), before, now);
        }

        private boolean isStepOnListed(Channels listed, NodeLoad before, NodeLoad now) {
            for (int tag : listed.quieter().keySet()) {
                if (isStep(
                        before.channels().tagged(tag).trafficPermille(),
                        now.channels().tagged(tag).trafficPermille())) {
                    return true;
                }
            }
            return false;
        }
    }

    /** The table sizes beyond which new entries are refused. */
    public record Limits(int nodes, int neighbors, int prefixes) {}
}
