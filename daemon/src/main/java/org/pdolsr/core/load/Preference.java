package org.pdolsr.core.load;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import org.pdolsr.core.load.internal.Relay;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.core.routing.Candidate;
import org.pdolsr.core.wire.NodeLoad;

/**
 * PD-OLSR's rule, for whole paths and with margins: UDP wants the least traffic; TCP the fewest sessions, and then the
 * least traffic. Two paths are compared by the relays in which they differ.
 *
 * @param tollPermille gives what a path must gain in traffic to make up for being longer than the shortest
 */
record Preference(TrafficClass traffic, int marginPermille, ToIntFunction<Candidate> tollPermille) {
    /** Measuring errors grow with the figures, so the margins do too. */
    private static final double TRAFFIC_MARGIN_DIVISOR = 10;

    private static final int SESSION_MARGIN_DIVISOR = 5;

    /** The figures of some relays together. The sessions count for TCP only. */
    private record Figures(double trafficPermille, int sessions, int reportedPermille) {}

    /**
     * A path's traffic is the root of the sum of its relays' strains. The bottleneck weighs most in that, but a path
     * with one busy relay still beats one with three.
     */
    static double strain(int trafficPermille) {
        return (double) trafficPermille * trafficPermille;
    }

    /**
     * A path's figures for a comparison with a rival. Where the one with fewer hops is the dearer, its links are slow
     * and its fewer relays save the channel nothing. The typical relays of the two are then compared.
     */
    private Figures against(Assessment path, Assessment rival) {
        int furtherHops = path.candidate().hops() - rival.candidate().hops();
        if (furtherHops * (path.candidate().cost() - rival.candidate().cost()) >= 0) {
            return of(path, rival.relays());
        }
        Figures all = of(path, List.of());
        return new Figures(
                all.trafficPermille() / Math.sqrt(path.relays().size()), all.sessions(), all.reportedPermille());
    }

    private Figures of(Assessment path, List<Relay> leftOut) {
        double strain = 0;
        int sessions = 0;
        int reportedPermille = 0;
        for (Relay relay : path.relays()) {
            if (!contains(leftOut, relay)) {
                strain += strain(relay.otherTrafficPermille());
                sessions = Math.max(sessions, traffic == TrafficClass.TCP ? relay.otherSessions() : 0);
                reportedPermille = Math.max(reportedPermille, relay.reported().trafficPermille());
            }
        }
        return new Figures(Math.sqrt(strain), sessions, reportedPermille);
    }

    private static boolean contains(List<Relay> relays, Relay relay) {
        for (Relay other : relays) {
            if (other.node().equals(relay.node()) && other.reported().equals(relay.reported())) {
                return true;
            }
        }
        return false;
    }

    Comparator<Assessment> bestFirst() {
        return Comparator.comparingInt((Assessment path) -> of(path, List.of()).sessions())
                .thenComparingDouble(
                        path -> of(path, List.of()).trafficPermille() + tollPermille.applyAsInt(path.candidate()));
    }

    /** The PD-OLSR paper's order, which uses the next hop's figures without subtracting the flow's own traffic. */
    Comparator<Assessment> lowestFigureFirst() {
        return Comparator.comparingInt((Assessment each) ->
                        traffic == TrafficClass.TCP ? each.reported().sessions() : 0)
                .thenComparingInt(each -> each.reported().trafficPermille());
    }

    /** Whether {@code other} is enough better to be worth a move. Once one is pending, half the margin will do. */
    boolean isClearlyBetter(Assessment other, Assessment current, boolean pending) {
        Figures there = against(other, current);
        Figures here = against(current, other);
        double margin = Math.max(marginPermille, here.reportedPermille() / TRAFFIC_MARGIN_DIVISOR) / (pending ? 2 : 1);
        int toll =
                Math.max(0, tollPermille.applyAsInt(other.candidate()) - tollPermille.applyAsInt(current.candidate()));
        // A dearer path needs more airtime for each packet, so the same traffic leaves less room on it.
        double dearness =
                (double) other.candidate().cost() / current.candidate().cost();
        double gainPermille = here.trafficPermille() - dearness * there.trafficPermille();
        return (toll == 0 && hasClearlyFewerSessions(there, here))
                || (there.sessions() <= here.sessions() && gainPermille >= margin + toll);
    }

    /**
     * Whether the shortest path is as good as {@code current}, to within half the margin and half the toll. Leaving it
     * takes the whole of both, and this hysteresis keeps a route from moving back and forth.
     */
    boolean isNoWorse(Assessment shortest, Assessment current) {
        Figures there = against(shortest, current);
        Figures here = against(current, shortest);
        return there.reportedPermille() < NodeLoad.MAX_FIGURE
                && there.sessions() <= here.sessions()
                && there.trafficPermille() - here.trafficPermille()
                        < (marginPermille + tollPermille.applyAsInt(current.candidate())) / 2.0;
    }

    /** The figures that make {@code better} clearly better. */
    String advantage(Assessment better, Assessment current) {
        Figures there = against(better, current);
        Figures here = against(current, better);
        if (hasClearlyFewerSessions(there, here)) {
            return "fewer sessions, " + there.sessions() + " against " + here.sessions();
        }
        return String.format(
                Locale.ROOT,
                "less traffic, %.1f %% against %.1f %%",
                there.trafficPermille() / 10,
                here.trafficPermille() / 10);
    }

    private static boolean hasClearlyFewerSessions(Figures other, Figures current) {
        return current.sessions() - other.sessions() >= Math.max(1, current.sessions() / SESSION_MARGIN_DIVISOR);
    }
}
