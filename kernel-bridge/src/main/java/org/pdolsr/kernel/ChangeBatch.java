package org.pdolsr.kernel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.internal.Errno;
import org.pdolsr.kernel.internal.NetlinkMessage;
import org.pdolsr.kernel.internal.NetlinkRequest;
import org.pdolsr.kernel.internal.NetlinkSocket;
import org.pdolsr.kernel.internal.Nexthop;
import org.pdolsr.kernel.internal.Nexthops;
import org.pdolsr.kernel.internal.RouteMessage;

/**
 * One list of changes on its way to the kernel.
 *
 * <p>Linux refuses an IPv6 gateway, even {@code onlink}, while the main table routes that address by another interface
 * (ip6_route_check_nh_onlink). That is just the state in which one link to a neighbour has died, and a route of the
 * host can cause it too. The check is made only as a route goes in. So for that moment a <i>voucher</i> stands in the
 * main table: a direct route to the gateway, which no other can outrank.
 */
final class ChangeBatch {
    /** The lowest metric that an IPv6 route can have, since the kernel replaces 0 with its default. */
    private static final int VOUCHER_METRIC = 1;

    private final NetlinkSocket socket;
    private final Map<Change, KernelException> refused = new LinkedHashMap<>();

    ChangeBatch(NetlinkSocket socket) {
        this.socket = socket;
    }

    /** As {@link RoutingTables#apply}. */
    Map<Change, String> apply(List<Change> changes) throws IOException {
        int made = changes.size();
        while (made > 0 && !(changes.get(made - 1) instanceof Change.ReplaceRoute)) {
            made--;
        }
        // Refused routes are retried with a voucher before any deletion, so that a new route is in place before the old
        // one goes.
        execute(changes.subList(0, made));
        for (Map.Entry<KernelRoute, List<KernelRoute>> group :
                doubtedByVoucher().entrySet()) {
            retry(group.getKey(), group.getValue());
        }
        execute(changes.subList(made, changes.size()));
        Map<Change, String> reasons = new LinkedHashMap<>();
        refused.forEach((change, refusal) -> reasons.put(change, String.valueOf(refusal.getMessage())));
        return reasons;
    }

    private void execute(List<Change> changes) throws IOException {
        socket.execute(changes.stream().map(ChangeBatch::request).toList()).forEach((index, refusal) -> {
            Change change = changes.get(index);
            boolean deletion = change instanceof Change.DeleteRoute || change instanceof Change.DeleteRule;
            boolean absent = refusal.errno() == Errno.ESRCH || refusal.errno() == Errno.ENOENT;
            if (!(deletion && absent)) {
                refused.put(change, refusal);
            }
        });
    }

    private static NetlinkRequest request(Change change) {
        if (change instanceof Change.ReplaceRoute replace) {
            return replace.route().replacement();
        }
        if (change instanceof Change.DeleteRoute delete) {
            return delete.route().deletion();
        }
        if (change instanceof Change.AddRule add) {
            return add.rule().request(RouteNetlink.RTM_NEWRULE, NetlinkMessage.NLM_F_CREATE);
        }
        return ((Change.DeleteRule) change).rule().request(RouteNetlink.RTM_DELRULE, 0);
    }

    private Map<KernelRoute, List<KernelRoute>> doubtedByVoucher() {
        Map<KernelRoute, List<KernelRoute>> doubted = new LinkedHashMap<>();
        refused.forEach((change, refusal) -> {
            if (refusal.errno() == Errno.EINVAL
                    && change instanceof Change.ReplaceRoute replace
                    && replace.route().action() instanceof KernelRoute.Via via
                    && via.gateway().family() == Family.IPV6) {
                KernelRoute voucher =
                        voucher(via.gateway(), via.linkIndex(), replace.route().protocol());
                doubted.computeIfAbsent(voucher, unused -> new ArrayList<>()).add(replace.route());
            }
        });
        return doubted;
    }

    private static KernelRoute voucher(Address gateway, int linkIndex, int protocol) {
        return new KernelRoute(
                KernelRoute.MAIN_TABLE,
                Prefix.host(gateway),
                VOUCHER_METRIC,
                protocol,
                new KernelRoute.Direct(linkIndex));
    }

    /** The requests that put a voucher in and take it out again. A nexthop object meets the same check as a route. */
    static Nexthops.Voucher voucherFor(Nexthop.Gateway gateway, int protocol) {
        return requests(voucher(gateway.address(), gateway.linkIndex(), protocol));
    }

    private static Nexthops.Voucher requests(KernelRoute voucher) {
        return new Nexthops.Voucher(
                voucher.creation(NetlinkMessage.NLM_F_CREATE),
                voucher.deletion().u32(RouteMessage.RTA_OIF, voucher.linkIndex()));
    }

    private void retry(KernelRoute voucher, List<KernelRoute> routes) throws IOException {
        // A route with the voucher's own table, destination and metric takes its place, and vouches from then on.
        boolean displaced = routes.stream()
                .anyMatch(route -> route.table() == voucher.table()
                        && route.destination().equals(voucher.destination())
                        && route.metric() == voucher.metric());
        socket.execute(
                List.of(displaced ? voucher.replacement() : requests(voucher).creation()));
        List<Change> again =
                routes.stream().<Change>map(Change.ReplaceRoute::new).toList();
        again.forEach(refused::remove);
        execute(again);
        if (!displaced) {
            socket.execute(List.of(requests(voucher).deletion()));
        }
    }
}
