package org.pdolsr.fib;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.NextHops;
import org.pdolsr.fib.internal.HostRoutes;
import org.pdolsr.fib.internal.Multipath;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.Change;
import org.pdolsr.kernel.KernelException;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.KernelRule;
import org.pdolsr.kernel.RoutingTables;
import org.pdolsr.kernel.internal.Notice;

/** Brings the kernel's routes and rules in line with a plan. It touches only those with our protocol number. */
public final class Reconciler {
    private static final Logger LOG = Logger.getLogger(Reconciler.class.getName());

    private static final Comparator<KernelRoute> WIDEST_FIRST =
            Comparator.comparingInt(route -> route.destination().length());

    private final RoutingTables kernel;
    private final HostRoutes host;
    private final @Nullable Multipath multipath;
    private TableLayout layout;
    private Map<Slot, KernelRoute> installed = new HashMap<>();
    private List<KernelRule> installedRules = new ArrayList<>();
    private Map<Change, String> refused = Map.of();
    private boolean rulesSupported = true;
    private boolean swept;

    /** Null if the next plan must be made whole. */
    private @Nullable Settled settled;

    /** Routes of an earlier run that stay for now, although this one has not yet confirmed them. */
    private final Set<Slot> inherited = new HashSet<>();

    /** The changes that would undo what someone else did since we last looked. */
    private final Set<Change> repairs = new HashSet<>();

    public Reconciler(RoutingTables kernel, TableLayout layout) {
        this(kernel, layout, new HostRoutes(Integer.MAX_VALUE));
    }

    /** It keeps {@code host} up to date, through {@link #readKernel} and {@link #follow}. */
    public Reconciler(RoutingTables kernel, TableLayout layout, HostRoutes host) {
        this(kernel, layout, host, null);
    }

    /** Without {@code multipath}, each route has one next hop. */
    public Reconciler(RoutingTables kernel, TableLayout layout, HostRoutes host, @Nullable Multipath multipath) {
        this.multipath = multipath;
        this.host = host;
        this.kernel = kernel;
        this.layout = layout;
    }

    /** Changes the tables in use. The next {@link #reconcile} moves everything over. */
    public void setLayout(TableLayout next) {
        layout = next;
        settled = null;
    }

    /** Replaces what we believe of the kernel with what it says. */
    public void readKernel() throws IOException {
        settled = null;
        Map<Slot, KernelRoute> ours = new HashMap<>();
        Set<Integer> tables = layout.numbers();
        host.reload(others -> {
            for (int table : tables) {
                kernel.forEachRoute(layout.family(), table, RoutingTables.ANY, route -> {
                    if (route.protocol() == layout.protocol()) {
                        ours.put(Slot.of(route), route);
                    } else {
                        others.accept(route);
                    }
                });
            }
        });
        readOurs(ours, tables);
    }

    /**
     * As {@link #readKernel}, but reads only our own routes and rules. The kernel filters the dump, so this is quick
     * however many routes the host has.
     */
    public void readOurs() throws IOException {
        readOurs(new HashMap<>(), Set.of());
    }

    private void readOurs(Map<Slot, KernelRoute> ours, Set<Integer> tablesRead) throws IOException {
        settled = null;
        // An earlier run may have left routes in any table, so the first reading covers all of them. Later readings
        // cover only the tables in use.
        Set<Integer> tables = new HashSet<>(swept ? layout.numbers() : Set.of(RoutingTables.ANY));
        installed.keySet().forEach(slot -> tables.add(slot.table()));
        tables.removeAll(tablesRead);
        for (int table : tables) {
            kernel.forEachRoute(layout.family(), table, layout.protocol(), route -> ours.put(Slot.of(route), route));
        }
        if (multipath != null) {
            multipath.read().forEach(standIn -> ours.put(Slot.of(standIn), standIn));
        }
        swept = true;
        List<KernelRule> rules = readRules();
        installed.forEach((slot, route) -> {
            if (!route.equals(ours.get(slot))) {
                repairs.add(new Change.ReplaceRoute(route));
            }
        });
        installedRules.stream()
                .filter(rule -> !rules.contains(rule))
                .map(Change.AddRule::new)
                .forEach(repairs::add);
        installed = ours;
        installedRules = rules;
    }

    /** Whether someone else has changed or replaced a route of ours, so that ours must be read again. */
    public boolean isDisturbedBy(Notice.Route notice) {
        return notice.any().protocol() == layout.protocol() || installed.containsKey(Slot.of(notice.any()));
    }

    /** Takes a notice of a route of this family. Returns whether the plan may have changed. */
    public boolean follow(Notice.Route notice) {
        if (notice.any().protocol() == layout.protocol()
                || !layout.numbers().contains(notice.any().table())) {
            return false;
        }
        settled = null;
        return host.follow(notice);
    }

    /** Keeps what an earlier run has left, until {@link #disinherit}. Returns how many destinations it routed. */
    public long inherit() throws IOException {
        readOurs();
        inherited.addAll(installed.keySet());
        return installed.values().stream()
                .filter(route -> route.action() instanceof KernelRoute.Via)
                .map(KernelRoute::destination)
                .distinct()
                .count();
    }

    /**
     * Ends the grace period: the next {@link #reconcile} removes the inherited routes that this run has not confirmed.
     */
    public void disinherit() {
        inherited.clear();
    }

    private List<KernelRule> readRules() throws IOException {
        try {
            List<KernelRule> rules = new ArrayList<>(kernel.rules(layout.family()));
            rules.removeIf(rule -> rule.protocol() != layout.protocol());
            rulesSupported = true;
            return rules;
        } catch (KernelException e) {
            if (rulesSupported) {
                LOG.warning(e.getMessage() + "; without policy routing, TCP and UDP follow the main table");
            }
            rulesSupported = false;
            return new ArrayList<>();
        }
    }

    /** The routes of the main table that lead somewhere and are not ours, as last read. */
    public List<KernelRoute> hostRoutes() {
        return host.all()
                .filter(route -> route.table() == KernelRoute.MAIN_TABLE
                        && (route.action() instanceof KernelRoute.Via || route.action() instanceof KernelRoute.Direct))
                .toList();
    }

    /** Installs the wanted routes. Returns whether the kernel took all; if not, call again later. */
    public boolean reconcile(Map<Prefix, NextHops> wanted, Surroundings around) throws IOException {
        TableLayout tables = rulesSupported ? layout : layout.mainTableOnly();
        Settled last = settled;
        settled = null;
        Set<Prefix> changed =
                last == null ? null : last.differenceFrom(wanted, around).orElse(null);
        if (last != null && changed != null) {
            Plan part = Plan.of(tables, last.adopt(changed, wanted), around, host);
            make(changesFor(part, installedFor(changed)));
        } else {
            apply(Plan.of(tables, wanted, around, host));
            last = new Settled(wanted, around, Plan.hostPrefixes(layout, host));
        }
        if (refused.isEmpty()
                && inherited.isEmpty()
                && (multipath == null || multipath.refusals().isEmpty())) {
            settled = last;
        }
        return refused.isEmpty();
    }

    private List<KernelRoute> installedFor(Set<Prefix> prefixes) {
        List<KernelRoute> routes = new ArrayList<>();
        for (int table : layout.numbers()) {
            for (Prefix prefix : prefixes) {
                KernelRoute route = installed.get(new Slot(table, prefix, layout.metric()));
                if (route != null) {
                    routes.add(route);
                }
            }
        }
        return routes;
    }

    /** Removes all our routes and rules. */
    public void removeAll() throws IOException {
        readOurs();
        disinherit();
        apply(Plan.NOTHING);
    }

    private void apply(Plan plan) throws IOException {
        if (multipath != null) {
            spread(multipath, plan);
        }
        inherited.removeIf(plan.routes()::containsKey);
        make(changesFor(plan, installed.values()));
    }

    private void make(List<Change> changes) throws IOException {
        Map<Change, String> refusedNow = kernel.apply(changes);
        changes.removeIf(refusedNow::containsKey);
        changes.forEach(this::record);
        if (multipath != null) {
            multipath.sweep(standIn -> standIn.equals(installed.get(Slot.of(standIn))));
        }

        long repaired = changes.stream().filter(repairs::contains).count();
        repairs.clear();
        if (repaired > 0) {
            LOG.warning("put back " + repaired + " routes or rules that something else had removed or changed");
        }
        List<Change> fresh = refusedNow.keySet().stream()
                .filter(change -> !refused.containsKey(change))
                .toList();
        if (!fresh.isEmpty()) {
            LOG.warning("the kernel refused %s (%s)%s; it will be tried again"
                    .formatted(
                            describe(fresh.get(0)),
                            refusedNow.get(fresh.get(0)),
                            fresh.size() > 1 ? " and " + (fresh.size() - 1) + " more" : ""));
        }
        refused = refusedNow;
    }

    /** Installs the plan's multipath routes, and puts their stand-ins in the place of its single ones. */
    private void spread(Multipath groups, Plan plan) throws IOException {
        // A new run needs a few seconds to find the second path, and must not move that path's sessions meanwhile.
        for (Slot slot : inherited) {
            plan.routes().computeIfPresent(slot, (unused, single) -> groups.includes(single) ? null : single);
        }
        for (KernelRoute standIn : groups.install(plan.spreads())) {
            plan.routes().put(Slot.of(standIn), standIn);
            installed.put(Slot.of(standIn), standIn);
        }
    }

    /**
     * The changes that lead to the plan, in make-before-break order. More specific routes are added before a route that
     * covers them and deleted after it, so that it never takes their traffic.
     *
     * @param replaced the installed routes that the plan stands for
     */
    private List<Change> changesFor(Plan plan, Collection<KernelRoute> replaced) {
        List<Change> changes = new ArrayList<>();
        plan.routes().values().stream()
                .filter(route -> !route.equals(installed.get(Slot.of(route))))
                .sorted(WIDEST_FIRST.reversed())
                .forEach(route -> changes.add(new Change.ReplaceRoute(route)));

        // Rules of equal priority apply in the order in which they were added. So from the first rule that differs from
        // the plan, all are deleted and added again.
        int right = 0;
        while (right < Math.min(installedRules.size(), plan.rules().size())
                && installedRules.get(right).equals(plan.rules().get(right))) {
            right++;
        }
        installedRules.stream().skip(right).forEach(rule -> changes.add(new Change.DeleteRule(rule)));
        plan.rules().stream().skip(right).forEach(rule -> changes.add(new Change.AddRule(rule)));

        replaced.stream()
                .filter(route -> !plan.routes().containsKey(Slot.of(route)) && !inherited.contains(Slot.of(route)))
                .sorted(WIDEST_FIRST)
                .forEach(route -> changes.add(new Change.DeleteRoute(route)));
        return changes;
    }

    private void record(Change change) {
        if (change instanceof Change.ReplaceRoute replace) {
            installed.put(Slot.of(replace.route()), replace.route());
        } else if (change instanceof Change.DeleteRoute delete) {
            installed.remove(Slot.of(delete.route()));
        } else if (change instanceof Change.AddRule add) {
            installedRules.add(add.rule());
        } else if (change instanceof Change.DeleteRule delete) {
            installedRules.remove(delete.rule());
        }
    }

    private static String describe(Change change) {
        if (change instanceof Change.ReplaceRoute replace) {
            return "the route to " + replace.route().destination() + " in table "
                    + replace.route().table();
        }
        return change instanceof Change.AddRule add
                ? "the rule for table " + add.rule().table()
                : "a deletion";
    }

    public FibStatus status() {
        Map<Prefix, String> refusals = new HashMap<>();
        refused.forEach((change, reason) -> {
            if (change instanceof Change.ReplaceRoute replace) {
                refusals.put(replace.route().destination(), reason);
            }
        });
        Map<Prefix, String> unspread = new HashMap<>();
        if (multipath != null) {
            multipath.refusals().forEach((standIn, reason) -> unspread.put(standIn.destination(), reason));
        }
        return new FibStatus(Plan.hostPrefixes(layout, host), refusals, unspread);
    }
}
