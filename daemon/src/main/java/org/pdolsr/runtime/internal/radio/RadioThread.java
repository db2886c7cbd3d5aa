package org.pdolsr.runtime.internal.radio;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.config.Keys;
import org.pdolsr.config.RadioNetwork;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.interfaces.InterfaceSelection;
import org.pdolsr.ip.HostAddress;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.Nl80211;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.runtime.internal.thread.Worker;

/** Keeps radios in the networks that the settings name. Its methods may be called from any other thread. */
public final class RadioThread {
    private static final Logger LOG = Logger.getLogger(RadioThread.class.getName());

    /** A radio can be plugged in, unblocked or taken by another program at any time. */
    private static final long CHECK_INTERVAL_MS = 3000;

    private static final long JOINING_INTERVAL_MS = 500;
    private static final long SUPPLICANT_START_MS = 30_000;

    private final Map<String, Membership> memberships = new HashMap<>();

    /** For the interfaces whose alias is someone else's. These stamps do not outlast the daemon. */
    private final Map<String, Stamp> remembered = new HashMap<>();

    /** Why each radio cannot join its network, as last logged. */
    private final Map<String, String> obstacles = new HashMap<>();

    private final long startedMs = Worker.nowMs();
    private final Worker worker;
    private final Worker.Timer timer;
    private @Nullable Settings settings;

    public RadioThread(Consumer<Throwable> onFatal) {
        worker = Worker.start("radio", onFatal);
        timer = worker.timer(this::checkAll);
    }

    /** A radio that the settings no longer name stays as it is. */
    public void configure(Settings next) {
        worker.execute(() -> {
            settings = next;
            checkAll();
        });
    }

    private void checkAll() {
        if (settings == null || !settings.joinsRadios()) {
            return;
        }
        timer.runBy(Worker.nowMs() + CHECK_INTERVAL_MS);
        try (RouteNetlink netlink = new RouteNetlink()) {
            List<KernelLink> links = netlink.links();
            checkAll(netlink, links, InterfaceSelection.of(settings, links).settings());
        } catch (IOException e) {
            LOG.warning(e.getMessage() + "; it will be tried again");
        }
        if (memberships.values().stream().anyMatch(Membership::isJoining)) {
            timer.runBy(Worker.nowMs() + JOINING_INTERVAL_MS);
        }
    }

    private void checkAll(RouteNetlink netlink, List<KernelLink> links, Settings resolved) {
        Map<String, RadioNetwork> wanted = new LinkedHashMap<>();
        resolved.get(Keys.INTERFACES)
                .forEach(name -> resolved.radioNetwork(name).ifPresent(network -> wanted.put(name, network)));
        obstacles.keySet().retainAll(wanted.keySet());
        memberships.keySet().retainAll(wanted.keySet());
        wanted.forEach((name, network) -> {
            try {
                KernelLink link = links.stream()
                        .filter(each -> each.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new IOException("no radio has that name"));
                check(netlink, link, network);
            } catch (IOException e) {
                warn(
                        name,
                        "%s cannot join the %s (%s); it will be tried again, and 'pdolsr doctor %s' may say more"
                                .formatted(name, network, e.getMessage(), name));
            }
        });
    }

    private void warn(String name, String obstacle) {
        if (!obstacle.equals(obstacles.put(name, obstacle))) {
            LOG.warning(obstacle);
        }
    }

    private void check(RouteNetlink netlink, KernelLink link, RadioNetwork network) throws IOException {
        String name = link.name();
        Optional<Stamp> found = Stamp.parse(netlink.note(link.index()).alias());
        Stamp before = found.orElse(remembered.getOrDefault(name, Stamp.NONE));
        setAddress(netlink, link, before.address(), network.address());
        Optional<Stamp.Join> join = before.join();
        try (Nl80211 nl80211 = Nl80211.open().orElse(null)) {
            Radio radio = nl80211 == null ? null : nl80211.radio(link.index()).orElse(null);
            if (nl80211 == null || radio == null) {
                warn(name, name + " is not a radio, so it joins no network, and only gets its address");
                if (!link.running()) {
                    netlink.setUp(link.index(), true);
                }
                return;
            }
            KernelRadio control = new KernelRadio(nl80211, netlink, link, radio);
            join = memberships
                    .computeIfAbsent(name, any -> new Membership())
                    .check(control, network, join, Worker.nowMs());
            control.keepAwake();
            if (network.supplicant() && !link.running() && Worker.nowMs() - startedMs > SUPPLICANT_START_MS) {
                warn(
                        name,
                        "%s waits for wpa_supplicant to join the %s; see 'systemctl status pdolsr-wpa@%1$s'"
                                .formatted(name, network));
            } else {
                obstacles.remove(name);
            }
        } finally {
            Stamp after = new Stamp(join, network.address());
            if (found.isEmpty()) {
                remembered.put(name, after);
            } else if (!after.equals(before)) {
                netlink.setAlias(link.index(), after.toString());
            }
        }
    }

    private static void setAddress(
            RouteNetlink netlink, KernelLink link, Optional<HostAddress> old, Optional<HostAddress> wanted)
            throws IOException {
        if (old.isPresent() && !old.equals(wanted)) {
            netlink.deleteAddress(link.index(), old.get());
        }
        HostAddress host = wanted.orElse(null);
        if (host != null
                && netlink.addresses(host.address().family()).stream()
                        .noneMatch(each -> each.linkIndex() == link.index()
                                && each.address().equals(host.address()))) {
            netlink.addAddress(link.index(), host);
        }
    }
}
