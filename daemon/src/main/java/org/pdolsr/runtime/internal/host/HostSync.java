package org.pdolsr.runtime.internal.host;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Keys;
import org.pdolsr.config.Settings;
import org.pdolsr.core.NextHops;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.fib.Reconciler;
import org.pdolsr.fib.Surroundings;
import org.pdolsr.fib.TableLayout;
import org.pdolsr.fib.internal.HostRoutes;
import org.pdolsr.fib.internal.Multipath;
import org.pdolsr.fib.internal.PreferredSource;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelAddress;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.kernel.internal.Notice;
import org.pdolsr.kernel.internal.RouteLookup;
import org.pdolsr.runtime.internal.announce.Announcements;
import org.pdolsr.runtime.internal.announce.HostLinks;
import org.pdolsr.runtime.internal.protocol.HostDecision;
import org.pdolsr.runtime.internal.protocol.Speaker;
import org.pdolsr.runtime.internal.socket.MeshInterface;
import org.pdolsr.status.Host;

/**
 * Keeps the host and the router of one address family in step: the interfaces in use, the kernel's routes, and the
 * prefixes to announce. It runs on the kernel thread.
 */
final class HostSync {
    private static final Logger LOG = Logger.getLogger(HostSync.class.getName());

    /** What a netlink notice calls for: nothing, a {@link #review} of the announcements, or a full {@link #read}. */
    enum Reaction {
        NONE,
        REVIEW,
        READ
    }

    private final Family family;
    private final Speaker speaker;
    private final RouteNetlink netlink;
    private final Reconciler reconciler;
    private final MeshInterfaces interfaces;
    private final HostRouteReader reader;
    private final Announcements announcements;
    private final @Nullable TunnelInterface tunnel;
    private Surroundings.@Nullable LastResort lastResort;
    private Settings settings;
    private HostLinks host = HostLinks.UNKNOWN;
    private @Nullable HostDecision decision;
    private volatile Map<Prefix, NextHops> wanted = Map.of();

    HostSync(
            Family family,
            Settings settings,
            Speaker speaker,
            RouteNetlink netlink,
            RouteLookup lookup,
            ForwardingSysctls sysctls) {
        this.family = family;
        this.settings = settings;
        this.speaker = speaker;
        this.netlink = netlink;
        HostRoutes hostRoutes = new HostRoutes(settings.router(family).limits().prefixes());
        TableLayout layout = settings.tables(family);
        Multipath multipath =
                new Multipath(netlink.nexthops(), family, layout.protocol(), () -> sysctls.prepareMultipath(family));
        reconciler = new Reconciler(netlink, layout, hostRoutes, multipath);
        reader = new HostRouteReader(family, reconciler, hostRoutes);
        reader.configure(settings);
        interfaces = new MeshInterfaces(family, speaker, sysctls);
        announcements = new Announcements(family, hostRoutes, lookup);
        tunnel = settings.onDemand(family)
                .map(config -> new TunnelInterface(config, netlink, sysctls))
                .orElse(null);
    }

    /** Sets the routes for the next {@link #reconcile}. Unlike the other methods, it may be called from any thread. */
    void want(Map<Prefix, NextHops> routes) {
        wanted = routes;
    }

    /** Adopts the layout of the kernel tables. The interfaces and announcements follow at the next {@link #read}. */
    void reconfigure(Settings next) {
        reconciler.setLayout(next.tables(family));
        reader.configure(next);
    }

    /** Lets the routes of a run that restarted, or was killed, carry traffic while this one learns the mesh. */
    void inherit() throws IOException {
        long routes = reconciler.inherit();
        if (routes > 0) {
            LOG.info("keeping " + routes + " " + family + " routes of the last run, for at most restart.grace-time");
            speaker.resume();
        } else {
            reconciler.disinherit();
        }
    }

    void disinherit() {
        reconciler.disinherit();
    }

    Set<String> interfacesInUse() {
        return interfaces.linkIndexes().keySet();
    }

    List<Host.Port> ports() {
        return interfaces.ports(settings);
    }

    /** Reads the kernel, and follows what has changed there. {@code resolved} has no pattern among its interfaces. */
    void read(Settings resolved, List<KernelLink> links, boolean starting) throws IOException {
        settings = resolved;
        List<KernelAddress> addresses = netlink.addresses(family);
        interfaces.update(settings, links, addresses, starting);
        if (tunnel != null) {
            lastResort = tunnel.update(
                    links,
                    addresses,
                    interfaces.inUse(settings),
                    settings.router(family).mainAddress());
        }
        host = new HostLinks(links, addresses);
        reader.read(host);
        review();
    }

    Reaction follow(Notice.Route notice) {
        Prefix destination = notice.any().destination();
        if (destination.network().family() != family) {
            return Reaction.NONE;
        }
        boolean changed = reconciler.follow(notice);
        if (reconciler.isDisturbedBy(notice)) {
            return Reaction.READ;
        }
        return changed || destination.length() <= Announcements.WIDE_BITS ? Reaction.REVIEW : Reaction.NONE;
    }

    /** Says that routes may have changed without notice. */
    void doubt() {
        reader.doubt();
    }

    /** When a {@link #read} that was put off is due, or {@link Long#MAX_VALUE}. */
    long readDueMs() {
        return reader.dueMs();
    }

    /** Works out again what to announce, from the host's routes as they are known. */
    void review() throws IOException {
        reader.logCrowding();
        announcements.update(
                settings,
                host,
                interfaces.inUse(settings),
                interfaces.linkIndexes().values(),
                speaker.mainAddress());
        decide();
    }

    boolean isUplinkProbed() {
        return announcements.isUplinkProbed();
    }

    /** Returns whether the routes must be reconciled. */
    boolean probeUplink() {
        boolean changed = announcements.probeUplink();
        if (changed) {
            decide();
        }
        return changed;
    }

    /** Tells the router what follows from the host's state, if that has changed. */
    private void decide() {
        HostDecision next = HostDecision.of(settings.router(family), announcements.prefixes(settings));
        if (!next.equals(decision)) {
            decision = next;
            speaker.hostDecided(next);
        }
    }

    /**
     * Brings the kernel's routes and rules into line with the wanted ones. Returns whether it accepted every change.
     */
    boolean reconcile() throws IOException {
        return reconciler.reconcile(
                wanted,
                new Surroundings(interfaces.linkIndexes(), announcements.isHostDefaultDead(), lastResort, source()));
    }

    private PreferredSource source() {
        if (!settings.get(Keys.PREFERRED_SOURCE)) {
            return PreferredSource.NONE;
        }
        return PreferredSource.of(
                speaker.mainAddress(),
                decision == null ? List.of() : decision.announced(),
                interfaces.inUse(settings).stream()
                        .collect(Collectors.toMap(
                                MeshInterface::name, mesh -> mesh.local().address())),
                host.addresses());
    }

    FibStatus status() {
        return reconciler.status();
    }

    void removeAll() throws IOException {
        reconciler.removeAll();
    }
}
