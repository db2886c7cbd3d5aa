package org.pdolsr.doctor.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pdolsr.config.Settings;
import org.pdolsr.core.model.FilterRule;
import org.pdolsr.doctor.Finding;
import org.pdolsr.fib.ForwardingSysctls;
import org.pdolsr.fib.TableLayout;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.internal.Flow;
import org.pdolsr.kernel.internal.RouteLookup;

/** Whether packets for the mesh get as far as our tables. The kernel is asked, so any kind of policy rule counts. */
record RuleChecks(Settings settings, List<MeshPort> ports, RouteLookup lookup) {
    static final String SUBJECT = "rules";

    List<Finding> of(MeshPort port, List<MeshView.Neighbor> neighbors) throws IOException {
        if (neighbors.isEmpty()) {
            return List.of();
        }
        List<FilterRule> imports = settings.router(port.family()).policy().imports();
        Address neighbor = neighbors.stream()
                .filter(MeshView.Neighbor::usable)
                .map(MeshView.Neighbor::address)
                .filter(address -> FilterRule.passes(imports, Prefix.host(address), address))
                .findFirst()
                .orElse(null);
        if (neighbor == null) {
            return List.of();
        }
        Optional<String> fault =
                judge(lookup.sending(new Flow(neighbor, null, Flow.TCP, 0, 0)).route(), "this node's own");
        if (fault.isEmpty() && forwards(port)) {
            fault = judge(
                    lookup.forwarding(new Flow(neighbor, neighbor, Flow.TCP, 0, port.index()))
                            .route(),
                    "relayed");
        }
        TableLayout layout = settings.tables(port.family());
        String cure = "ip%s rule add priority 2 table %d suppress_prefixlength 0%s"
                .formatted(
                        port.family() == Family.IPV4 ? "" : " -6",
                        layout.plain().number(),
                        layout.classes().isEmpty() ? "" : "    # and kernel.rule-priority=1, for load to steer");
        return fault.map(text -> Finding.problem(SUBJECT, text, cure)).stream().toList();
    }

    /**
     * Whether the sysctls allow forwarding. If they do not, the lookup for a relayed packet fails whatever the rules
     * are, and {@link SysctlChecks} reports that.
     */
    private static boolean forwards(MeshPort port) throws IOException {
        List<ForwardingSysctls.Need> needs = new ArrayList<>(ForwardingSysctls.ofHost(List.of(port.family())));
        if (port.family() == Family.IPV4) {
            needs.addAll(ForwardingSysctls.ofInterface(port.name()));
        }
        return SysctlChecks.wrong(needs).isEmpty();
    }

    private Optional<String> judge(Optional<KernelRoute> answer, String whose) {
        if (answer.isEmpty()) {
            return Optional.of("the policy rules give " + whose + " packets no way to a neighbor");
        }
        // A route in the main table is one that the host prefers on purpose, and 'show routes' tells of it.
        return answer.filter(route -> route.table() != KernelRoute.MAIN_TABLE
                        && route.protocol()
                                != settings.tables(route.destination().network().family())
                                        .protocol()
                        && ports.stream().noneMatch(port -> port.index() == route.linkIndex()))
                .map(route -> "a policy rule sends " + whose + " packets for a neighbor to table "
                        + Integer.toUnsignedString(route.table()) + ", which leads out of the mesh");
    }
}
