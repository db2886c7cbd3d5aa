package org.pdolsr.status;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.fib.FibStatus;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.measure.Method;

/**
 * What the status server tells of besides the routers.
 *
 * @param settingsChecksum changes when the settings do
 * @param ports one for each configured interface and address family
 * @param loadSources how each interface is measured
 */
public record Host(
        String version,
        int settingsChecksum,
        long startedMs,
        List<Port> ports,
        FibStatus fib,
        Map<String, Method> loadSources) {
    /** A configured interface. {@code use} is null while it is waited for. */
    public record Port(String name, @Nullable Use use) {}

    /** How an interface is used. */
    public record Use(int index, LocalInterface local, Address netmask, Address broadcast, boolean wireless) {}

    /** With each interface once, and down unless it is in use for this family. */
    Host seenBy(Family family) {
        Map<String, Port> its = new LinkedHashMap<>();
        for (Port port : ports) {
            Use use = port.use();
            if (use != null && use.local().address().family() == family) {
                its.put(port.name(), port);
            } else {
                its.putIfAbsent(port.name(), new Port(port.name(), null));
            }
        }
        return new Host(version, settingsChecksum, startedMs, List.copyOf(its.values()), fib, loadSources);
    }

    /** The version without the program's name. */
    String release() {
        return version.substring(version.indexOf(' ') + 1);
    }
}
