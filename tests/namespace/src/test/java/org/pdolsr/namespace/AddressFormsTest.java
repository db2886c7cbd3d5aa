package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pdolsr.lab.Layout;

/** The ways in which people address an interface, each on a cable of its own between the same two daemons. */
class AddressFormsTest extends LabTestBase {
    private static final String ALL = "255.255.255.255";
    private static final String GROUP = "ff02::6d";

    private void wire(String name, String addressesOfA, String addressesOfB) throws Exception {
        String b = lab.node("b").namespace().name();
        ip("a", "link add " + name + " up type veth peer name " + name + " netns " + b);
        ip("b", "link set " + name + " up");
        add("b", name, addressesOfB);
        add("a", name, addressesOfA);
    }

    /** Each of the addresses, which semicolons part, is as {@code ip address add} takes it. */
    private void add(String node, String name, String addresses) throws Exception {
        for (String address : addresses.isEmpty() ? new String[0] : addresses.split("; ")) {
            ip(node, "address add " + address + " dev " + name);
        }
    }

    /** A point-to-point link that has neither link addresses nor broadcast, as WireGuard's. */
    private void tunnel(String name, String addressOfA, String addressOfB) throws Exception {
        String socket = lab.node("a").log().resolveSibling(name).toString();
        for (String[] end : new String[][] {{"a", "b", addressOfA}, {"b", "a", addressOfB}}) {
            lab.start(
                    lab.node(end[0]),
                    List.of(
                            "socat",
                            "TUN,tun-name=" + name + ",iff-no-pi,iff-up",
                            "UNIX-SENDTO:" + socket + end[1] + ",bind=" + socket + end[0]));
            eventually(() -> output(end[0], "test -S " + socket + end[0]));
        }
        add("a", name, addressOfA);
        add("b", name, addressOfB);
    }

    private void twoHosts() throws Exception {
        build(new Layout().add("a").add("b"));
        for (String node : List.of("a", "b")) {
            // Nothing may cross a tunnel before both its ends are there.
            output(node, "ip link delete mesh0; echo 1 >/proc/sys/net/ipv6/conf/default/addr_gen_mode");
        }
    }

    private void start(String node, String... settings) {
        daemon(
                node,
                Stream.concat(Stream.of("interfaces=c*", "olsr.hello-interval=0.25"), Stream.of(settings))
                        .toArray(String[]::new));
    }

    /** Both ends have the link, and b reaches a's address. */
    private void assertSpeaks(String name, String from, String to) throws Exception {
        awaitLog("a", "using " + name + ": ");
        eventually(() -> assertThat(uses(name)).last().asString().contains(from + ", sending to " + to + ","));
        awaitLog("b", "link to " + from + " on " + name + " is up");
        awaitLog("a", " on " + name + " is up");
        assertPings("b", from);
    }

    private List<String> uses(String name) throws Exception {
        return log("a").lines()
                .filter(line -> line.contains("using " + name + ": "))
                .toList();
    }

    /** Returns once the daemon of a has read the kernel after all changes so far. */
    private void awaitReading(String marker) throws Exception {
        wire(marker, "", "");
        awaitLog("a", "interface " + marker + " has no");
    }

    @Test
    void ipv4() throws Exception {
        record Case(String ofA, String ofB, String from, String to) {}
        List<Case> cases = List.of(
                new Case("192.168.1.1/24 brd +; 10.0.0.1/32", "10.0.0.2/32", "10.0.0.1", ALL),
                new Case("192.168.2.1/24 brd +; 10.1.0.1/32", "10.1.0.2/32", "10.1.0.1", ALL),
                new Case("10.2.0.9/24 brd +; 10.2.0.1/24 brd +", "10.2.0.2/24 brd +", "10.2.0.1", "10.2.0.255"),
                new Case("10.3.0.0/31", "10.3.0.1/31", "10.3.0.0", ALL),
                new Case("10.4.0.1/31 brd 10.4.0.1", "10.4.0.0/31", "10.4.0.1", ALL),
                new Case("10.5.0.1 peer 10.5.9.2", "10.5.9.2 peer 10.5.0.1", "10.5.0.1", ALL),
                new Case("169.254.7.7/16 brd +; 10.6.0.1/32", "10.6.0.2/32", "10.6.0.1", ALL),
                new Case("10.7.0.1/32; 169.254.7.8/16 brd + scope link", "10.7.0.2/32", "10.7.0.1", ALL),
                new Case("10.8.0.1/32; 10.8.8.8/32 scope host", "10.8.0.2/32", "10.8.0.1", ALL),
                new Case("10.9.0.1/32; 10.9.9.9/24 scope link", "10.9.0.2/32", "10.9.0.1", ALL),
                new Case("10.10.0.1/32 brd 10.10.0.1", "10.10.0.2/32", "10.10.0.1", ALL),
                new Case("10.11.0.1/24 brd 0.0.0.0", "10.11.0.2/24 brd +", "10.11.0.1", ALL),
                new Case("10.12.0.1/32 brd 10.12.9.9", "10.12.0.2/32 brd 10.12.9.9", "10.12.0.1", "10.12.9.9"),
                new Case("10.13.0.1/24 brd + noprefixroute", "10.13.0.2/24", "10.13.0.1", "10.13.0.255"),
                new Case("10.14.0.1/32 brd +", "10.14.0.2/32 brd +", "10.14.0.1", ALL),
                new Case("10.15.0.1/32", "10.15.0.2/32", "10.15.0.1", ALL),
                new Case("10.15.0.1/32", "10.15.0.2/32", "10.15.0.1", ALL),
                new Case("127.0.0.9/8; 10.17.0.1/32", "10.17.0.2/32", "10.17.0.1", ALL));
        twoHosts();
        for (int i = 0; i < cases.size(); i++) {
            wire("c" + i, cases.get(i).ofA(), cases.get(i).ofB());
        }
        wire("cif", "", "");
        output("a", "ifconfig cif 10.19.0.1 netmask 255.255.255.255");
        output("b", "ifconfig cif 10.19.0.2 netmask 255.255.255.255");
        tunnel("ctun0", "10.20.0.1 peer 10.20.0.2", "10.20.0.2 peer 10.20.0.1");
        tunnel("ctun1", "10.21.0.1/24", "10.21.0.2/24");
        start("a", "main-address=10.0.0.1", "interface.c1.address=10.1.0.1/32", "interface.c2.source=10.2.0.1");
        start("b");

        awaitLog("a", "using ctun1");
        List<String> expected = new ArrayList<>();
        for (Case each : cases) {
            expected.add("using c%d: address %s, sending to %s,".formatted(expected.size(), each.from(), each.to()));
        }
        assertThat(log("a")).contains(expected);
        for (int i = 0; i < cases.size(); i++) {
            assertSpeaks("c" + i, cases.get(i).from(), cases.get(i).to());
        }
        // ifconfig leaves the broadcast address of the class.
        assertSpeaks("cif", "10.19.0.1", "10.255.255.255");
        assertSpeaks("ctun0", "10.20.0.1", ALL);
        assertSpeaks("ctun1", "10.21.0.1", ALL);
        assertThat(log("a") + log("b")).doesNotContain("warning");
    }

    @Test
    void anAddressIsKeptUntilItGoesOrABetterKindComes() throws Exception {
        twoHosts();
        wire("c0", "169.254.7.7/16 brd + scope link", "10.0.0.2/32");
        wire("c1", "10.1.0.1/24; 10.1.0.3/24", "10.1.0.2/32");
        output("a", "echo 1 >/proc/sys/net/ipv4/conf/c1/promote_secondaries");
        start("a");
        start("b");
        awaitLog("a", "warning: c0 speaks from 169.254.7.7, which is valid only on its link");
        awaitLog("a", "info: c1 also has 10.1.0.3; to speak from another address, set interface.c1.source");

        add("a", "c0", "10.0.0.1/32");
        assertSpeaks("c0", "10.0.0.1", ALL);
        add("a", "c0", "10.0.9.9/24 scope link; 192.168.1.1/24 brd +");
        ip("a", "address replace 10.0.0.1/32 dev c0 valid_lft 600 preferred_lft 600");
        awaitReading("cx");
        assertThat(uses("c0")).hasSize(2);

        ip("a", "address delete 10.1.0.1/24 dev c1");
        assertSpeaks("c1", "10.1.0.3", ALL);

        output("a", "ip link set c0 down; ip link set c1 down");
        output("a", "ip link set c0 name cy; ip link set c1 name c0 up; ip link set cy name c1 up");
        eventually(() -> assertThat(uses("c0")).last().asString().contains("10.1.0.3"));
        eventually(() -> assertThat(uses("c1")).last().asString().contains("10.0.0.1"));
    }

    @Test
    void ipv6() throws Exception {
        twoHosts();
        String slaac = "/64 nodad valid_lft 600 preferred_lft 600";
        wire("c0", "fd00::1/64 nodad; fd00::9/64 nodad preferred_lft 0", "fd00::2/64 nodad");
        wire("c1", "fd01::1/64 nodad; 2001:db8:1::1" + slaac, "fd01::2/64 nodad");
        wire("c2", "fd02::1" + slaac + "; 2001:db8:2::1" + slaac, "fd02::2/64 nodad");
        wire("c3", "", "fd03::2/64 nodad");
        output("a", "cd /proc/sys/net/ipv6/conf/c3; echo 2 >use_tempaddr");
        add("a", "c3", "fd03::1" + slaac + " mngtmpaddr");
        wire("c4", "", "fd04::2/64 nodad");
        wire("c5", "fd05::2/64", "fd05::2/64 nodad");
        wire("c6", "fd06::1/128 nodad; fd06::9/128 nodad", "fd06::2/128 nodad");
        tunnel("ctun0", "fd20::1 peer fd20::2", "fd20::2 peer fd20::1");
        start("a", "family=ipv6", "main-address=fd06::1");
        start("b", "family=ipv6");

        for (int i : new int[] {0, 1, 2, 3, 6}) {
            assertSpeaks("c" + i, "fd0" + i + "::1", GROUP);
        }
        assertSpeaks("ctun0", "fd20::1", GROUP);
        awaitLog("a", "warning: interface c5 cannot use fd05::2, which another host on the link has");

        output("a", "cd /proc/sys/net/ipv6/conf/c4; echo 1 >optimistic_dad; echo 200 >dad_transmits");
        add("a", "c4", "fd04::1/64 optimistic");
        awaitLog("a", "info: interface c4 is checking that no other host has fd04::1");
        output("a", "ip address del fd04::1/64 dev c4; echo 1 >/proc/sys/net/ipv6/conf/c4/dad_transmits");
        add("a", "c4", "fd04::1/64 optimistic");
        assertSpeaks("c4", "fd04::1", GROUP);

        add("a", "c1", "fd01::7/64 nodad");
        awaitReading("cx");
        assertThat(uses("c1")).hasSize(1);
        ip("a", "address change fd01::1/64 dev c1 nodad preferred_lft 0");
        assertSpeaks("c1", "fd01::7", GROUP);
    }

    @Test
    void whatCannotWorkIsNamedWithItsCure() throws Exception {
        twoHosts();
        wire("c0", "10.0.0.1/32", "10.0.0.2/16 brd +");
        wire("c1", "10.1.0.1/24 brd +", "10.1.0.2/16 brd +");
        wire("c2", "10.2.0.1/32", "10.2.0.2/32");
        wire("c3", "", "");
        wire("c4", "10.4.0.1/24", "");
        wire("c5", "", "");
        wire("c6", "10.6.0.1/32 scope host", "");
        wire("c7", "10.7.0.9/24", "");
        output("a", """
                set -e; ip link add br0 type bridge; ip link set c3 master br0; ip link set c4 master br0
                ip link property add dev c2 altname uplink altname other
                """);
        start(
                "a",
                "interfaces=c*,c3,c4,c5,uplink",
                "interface.c2.broadcast=10.2.255.255",
                "interface.c5.join=ibss",
                "interface.c5.network=test",
                "interface.c5.address=10.5.0.1/16",
                "interface.c5.source=10.9.0.0/16",
                "interface.c7.address=10.7.0.1/32");
        start("b");

        eventually(() -> assertThat(log("a"))
                .contains(
                        "warning: 10.0.0.2 on c0 sends to 10.0.255.255, which this node does not hear",
                        "warning: 10.1.0.2 on c1 sends to 10.1.255.255, which this node does not hear",
                        "warning: c2 sends to 10.2.255.255, which is not one of its broadcast addresses",
                        "warning: interface c3 is a port of the bridge br0; waiting for it (name br0 in its place)",
                        "warning: c4 is a port of the bridge br0, which takes what arrives on it; name br0",
                        "interface.c5.address is 10.5.0.1/16, which will not do",
                        "warning: c6 speaks from 10.6.0.1, which is valid only on this host",
                        "c7 has no IPv4 address 10.7.0.1; waiting for it (ip address add 10.7.0.1/32 dev c7)",
                        "uplink does not exist; waiting for it (it is an alternative name; name c2 in its place)"));
        awaitLog("b", "warning: 10.1.0.1 on c1 sends to 10.1.0.255");

        wire("c8", "10.8.0.1/24 brd +", "10.88.0.2/32");
        awaitLog("a", "warning: 10.88.0.2 on c8 is outside 10.8.0.0/24, and may not hear what we send to 10.8.0.255");
        assertThat(log("a")).containsOnlyOnce("10.0.0.2 on c0 sends to");

        String cure = log("a").replaceFirst("(?s).*(ip route add broadcast 10.0.255.255 [^\n]*).*", "$1");
        output("a", cure);
        assertSpeaks("c0", "10.0.0.1", ALL);
    }
}
