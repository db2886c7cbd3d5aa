package org.pdolsr.fib;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.ConfigException;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.Change;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.KernelRule;
import org.pdolsr.kernel.RoutingTables;
import org.pdolsr.kernel.internal.Notice;
import org.pdolsr.sim.Configs;

/** The order and the bookkeeping, which a real kernel does not show. The namespace tests show the effect. */
class ReconcilerTest {
    private static final Surroundings LINKS = new Surroundings(Map.of("mesh0", 2), false, null);
    private static final int OURS = 169;

    private static final class FakeKernel implements RoutingTables {
        final Map<Slot, KernelRoute> routes = new HashMap<>();
        final List<KernelRule> rules = new ArrayList<>();
        final List<Change> log = new ArrayList<>();
        Predicate<Change> refuses = change -> false;

        @Override
        public List<KernelRoute> routes(Family family) {
            return List.copyOf(routes.values());
        }

        @Override
        public List<KernelRule> rules(Family family) {
            return List.copyOf(rules);
        }

        @Override
        public Map<Change, String> apply(List<Change> changes) {
            Map<Change, String> refused = new HashMap<>();
            for (Change change : changes) {
                log.add(change);
                if (refuses.test(change)) {
                    refused.put(change, "No buffer space available");
                } else if (change instanceof Change.ReplaceRoute replace) {
                    add(replace.route());
                } else if (change instanceof Change.DeleteRoute delete) {
                    routes.remove(Slot.of(delete.route()), delete.route());
                } else if (change instanceof Change.AddRule add) {
                    rules.add(add.rule());
                } else {
                    rules.remove(((Change.DeleteRule) change).rule());
                }
            }
            return refused;
        }

        void add(KernelRoute route) {
            routes.put(Slot.of(route), route);
        }
    }

    private final FakeKernel kernel = new FakeKernel();
    private Reconciler reconciler;

    @BeforeEach
    void start() throws ConfigException {
        reconciler = new Reconciler(kernel, Configs.settings().tables(Family.IPV4));
    }

    private static Map<Prefix, NextHops> wanted(String prefix, String plain, String udp) {
        LinkId link = new LinkId("mesh0", Address.parse(plain));
        return Map.of(Prefix.parse(prefix), new NextHops(link, link, new LinkId("mesh0", Address.parse(udp))));
    }

    private static KernelRoute route(int table, String prefix, int metric, int protocol) {
        return new KernelRoute(table, Prefix.parse(prefix), metric, protocol, new KernelRoute.Other());
    }

    private boolean sync(Map<Prefix, NextHops> wanted) throws IOException {
        kernel.log.clear();
        reconciler.readKernel();
        return reconciler.reconcile(wanted, LINKS);
    }

    @Test
    void aNewNextHopIsOneReplacementAndNoChangeIsNone() throws IOException {
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"));
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.3"));
        KernelRoute.Via via = new KernelRoute.Via(Address.parse("10.0.0.3"), 2);
        assertThat(kernel.log)
                .containsExactly(
                        new Change.ReplaceRoute(new KernelRoute(217, Prefix.parse("10.0.0.9"), 6980, OURS, via)));
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.3"));
        assertThat(kernel.log).isEmpty();
    }

    @Test
    void theHostsNetworksAreExemptedBeforeADefaultRouteGoesInAndAfterItComesOut() throws IOException {
        kernel.add(route(254, "192.168.1.0/24", 0, 2));
        sync(wanted("0.0.0.0/0", "10.0.0.2", "10.0.0.2"));
        assertThat(kernel.log.subList(0, 2))
                .allMatch(change -> ((Change.ReplaceRoute) change).route().action() instanceof KernelRoute.Throw);
        sync(Map.of());
        assertThat(kernel.log)
                .extracting(change ->
                        ((Change.DeleteRoute) change).route().destination().length())
                .containsExactly(0, 0, 0, 24, 24);
    }

    @Test
    void leftoversOfOursGoAndEverythingElseStays() throws IOException {
        KernelRoute inOurSlot = route(254, "10.0.0.9", 6980, 3);
        KernelRule foreignRule = new KernelRule(Family.IPV4, 32765, 6, 0, 206, 3);
        KernelRule tcpRule = new KernelRule(Family.IPV4, 32765, 6, 0, 206, OURS);
        kernel.add(inOurSlot);
        kernel.add(route(99, "10.0.0.8", 1, OURS));
        kernel.rules.addAll(List.of(foreignRule, tcpRule, tcpRule));
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"));
        assertThat(kernel.rules)
                .containsExactly(foreignRule, tcpRule, new KernelRule(Family.IPV4, 32765, 17, 0, 217, OURS));
        assertThat(kernel.routes.values()).contains(inOurSlot).noneMatch(route -> route.table() == 99);
        reconciler.removeAll();
        assertThat(kernel.routes.values()).containsExactly(inOurSlot);
        assertThat(kernel.rules).containsExactly(foreignRule);
    }

    @Test
    void aRefusedRouteIsShownAndTriedAgainWhileTheOthersInstall() throws IOException {
        kernel.refuses = change ->
                change instanceof Change.ReplaceRoute replace && replace.route().table() == 206;
        assertThat(sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"))).isFalse();
        assertThat(kernel.routes).hasSize(2);
        assertThat(reconciler.status().refusals()).containsEntry(Prefix.parse("10.0.0.9"), "No buffer space available");
        kernel.refuses = change -> false;
        assertThat(sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"))).isTrue();
        assertThat(kernel.routes).hasSize(3);
    }

    @Test
    void aNewLayoutMovesRoutesAndKeepsTheClassRulesFirst() throws Exception {
        reconciler.setLayout(
                Configs.settings("kernel.table=111", "load.enabled=false").tables(Family.IPV4));
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"));
        assertThat(kernel.rules).extracting(KernelRule::table).containsExactly(111);
        reconciler.setLayout(Configs.settings("kernel.table=112").tables(Family.IPV4));
        sync(wanted("10.0.0.9", "10.0.0.2", "10.0.0.2"));
        assertThat(kernel.rules).extracting(KernelRule::table).containsExactly(206, 217, 112);
        assertThat(kernel.routes.values()).extracting(KernelRoute::table).containsExactlyInAnyOrder(206, 217, 112);
    }

    /** Most changes are planned alone. A reconciler that has just read an empty kernel plans everything. */
    @ParameterizedTest
    @ValueSource(strings = {"kernel.table=254", "kernel.table=111", "load.enabled=false"})
    void aRunOfChangesEndsWhereOneWholePlanWould(String setting) throws Exception {
        TableLayout layout = Configs.settings(setting).tables(Family.IPV4);
        reconciler.setLayout(layout);
        reconciler.readKernel();
        List<String> prefixes = List.of(
                "10.0.0.5", "10.0.0.6", "10.0.0.7", "10.0.0.8", "10.0.0.9", "10.0.0.0/29", "10.0.0.0/8", "0.0.0.0/0");
        Map<Prefix, NextHops> wanted = new HashMap<>();
        Surroundings around = LINKS;
        Random random = new Random(1);
        for (int step = 0; step < 1000; step++) {
            String prefix = prefixes.get(random.nextInt(prefixes.size()));
            switch (random.nextInt(20)) {
                case 0 -> toggleHostRoute(route(254, prefix, 0, 2));
                case 1 -> around = new Surroundings(Map.of("mesh0", 2 + random.nextInt(2)), random.nextBoolean(), null);
                case 2 -> {
                    kernel.refuses = change -> change instanceof Change.ReplaceRoute;
                    wanted.putAll(wanted(prefix, "10.0.0.4", "10.0.0.4"));
                    reconciler.reconcile(wanted, around);
                    kernel.refuses = change -> false;
                }
                case 3, 4, 5, 6, 7, 8, 9 -> wanted.remove(Prefix.parse(prefix));
                default ->
                    wanted.putAll(wanted(prefix, "10.0.0." + random.nextInt(2, 4), "10.0.0." + random.nextInt(2, 4)));
            }
            assertThat(reconciler.reconcile(wanted, around)).isTrue();

            FakeKernel fresh = new FakeKernel();
            kernel.routes.values().stream()
                    .filter(route -> route.protocol() != OURS)
                    .forEach(fresh::add);
            Reconciler whole = new Reconciler(fresh, layout);
            whole.readKernel();
            whole.reconcile(wanted, around);
            assertThat(kernel.routes).as("step %d", step).isEqualTo(fresh.routes);
            assertThat(kernel.rules).as("step %d", step).isEqualTo(fresh.rules);
        }
    }

    private void toggleHostRoute(KernelRoute route) {
        boolean deleted = kernel.routes.remove(Slot.of(route), route);
        if (!deleted) {
            kernel.add(route);
        }
        reconciler.follow(new Notice.Route(deleted ? Notice.Verb.DELETED : Notice.Verb.ADDED, List.of(route)));
    }
}
