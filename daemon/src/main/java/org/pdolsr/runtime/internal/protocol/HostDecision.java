package org.pdolsr.runtime.internal.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.Policy;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.model.Timers;
import org.pdolsr.core.model.internal.LinkCosts;
import org.pdolsr.ip.Prefix;

/**
 * The part of a router's configuration that depends on the host, and so is worked out by the kernel thread: which
 * prefixes to announce, and the settings of each interface once patterns such as {@code wlan*} have been matched.
 */
public record HostDecision(
        List<Prefix> announced,
        Map<String, Timers> interfaceTimers,
        Map<String, Double> costFactors,
        Map<LinkId, Double> linkCostFactors,
        Set<String> silent,
        LinkCosts linkCosts) {
    /** Takes the settings of the interfaces from {@code resolved}, and ignores the rest of it. */
    public static HostDecision of(RouterConfig resolved, List<Prefix> announced) {
        Policy policy = resolved.policy();
        return new HostDecision(
                announced,
                resolved.olsr().interfaceTimers(),
                policy.costFactors(),
                policy.linkCostFactors(),
                policy.silent(),
                resolved.linkCosts());
    }

    /** Completes the configuration that the settings give with this decision. */
    RouterConfig applyTo(RouterConfig configured) {
        RouterConfig.Olsr olsr = configured.olsr();
        Policy policy = configured.policy();
        return new RouterConfig(
                configured.family(),
                configured.dialect(),
                configured.mainAddress(),
                announced,
                configured.mode(),
                new RouterConfig.Olsr(
                        olsr.helloIntervalMs(),
                        olsr.helloValidityMs(),
                        olsr.tcIntervalMs(),
                        olsr.tcValidityMs(),
                        olsr.willingness(),
                        olsr.mprCoverage(),
                        olsr.tcRedundancy(),
                        olsr.hysteresis(),
                        olsr.mid(),
                        olsr.hna(),
                        interfaceTimers,
                        olsr.fisheye()),
                configured.mobility(),
                configured.load(),
                new Policy(policy.imports(), policy.gatewayMargin(), costFactors, linkCostFactors, silent),
                configured.limits(),
                configured.linkCosts().withRatesOf(linkCosts));
    }
}
