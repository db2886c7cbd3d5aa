package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.internal.netfilter.Firewall;
import org.pdolsr.kernel.internal.netfilter.Probe;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Layout;

/** The walk of the rules against the kernel's own: node b gets a random ruleset, and a real packet from a. */
class FirewallWalkTest extends DoctorTestBase {
    private static final int RULESETS = Integer.getInteger("pdolsr.rulesets", 25);

    /** NEAR covers the sender and FAR does not. Each match has the protocol that it needs. */
    private static final List<String> IPTABLES_MATCHES = List.of("""
            |-i mesh0|-i mesh+|! -i mesh0|-i mesh|-i eth0|-s NEAR|! -s NEAR|-s FAR|! -d FAR|-d NEAR|-p tcp|! -p tcp
            -p udp --dport 698|-p udp ! --dport 698|-p udp --sport 600:697|-p udp --dport 698:699|-p tcp --syn
            -p udp -m multiport --dports 53,690:700|-p udp -m multiport ! --ports 1:5,698
            -p udp -m multiport --sports 1:5,699
            -m conntrack --ctstate NEW|-m conntrack ! --ctstate NEW,INVALID|-m conntrack --ctstate ESTABLISHED,DNAT
            -m state --state NEW|-m state --state RELATED,UNTRACKED|-m addrtype --dst-type LOCAL
            -m addrtype ! --src-type LOCAL|-m addrtype --dst-type MULTICAST|-m pkttype --pkt-type unicast
            -m pkttype ! --pkt-type multicast|-m mark --mark 1/1|-m mark ! --mark 4
            -m comment --comment x|-m limit""".split("[|\n]"));

    private static final List<String> NFT_MATCHES = List.of("""
            |iifname mesh0|iifname "mesh*"|iifname != mesh0|iif mesh0|iif lo|iifname { eth0, mesh0 }|iifname != { a, b }
            IP saddr NEAR|IP saddr != NEAR|IP saddr FAR|IP daddr { NEAR, FAR }|IP saddr @far|meta nfproto ipv4
            meta protocol ip6|meta l4proto { tcp, udp }|tcp dport 698|udp dport 698|udp dport != 698|udp dport < 698
            udp dport <= 698|udp dport > 697|udp dport >= 699|udp dport 600-700|udp dport != 600-698|th dport 698
            udp dport { 1-697, 699-800 }|udp dport { 53, 690-698 }|udp dport { 698-65535, 1 }|udp dport { 53, 698 }
            iifname . udp dport { mesh0 . 698 }|IP saddr . th dport { NEAR . 600-700 }
            IP saddr . udp dport { NEAR . 1 }
            ct state new|ct state established,related|ct state { new, untracked }|ct state != new|ct status dnat
            meta mark 1|meta mark & 3 == 0|meta pkttype host|fib daddr type local|fib saddr type != unicast
            meta mark 0-300|meta mark > 255
            limit rate 9/second|limit rate over 9/second|counter|rt type 0|exthdr frag missing""".split("[|\n]"));

    private int linkIndex;

    @BeforeEach
    void buildPair() throws Exception {
        build(new Layout().chain("a", "b"));
        addIpv6();
        ip("a", "route add fd77::b dev mesh0");
        ip("b", "route add fd77::a dev mesh0");
        linkIndex =
                Integer.parseInt(output("b", "cat /sys/class/net/mesh0/ifindex").strip());
        // So that no ruleset can hold the packet up by dropping neighbour discovery.
        String mac = output("b", "cat /sys/class/net/mesh0/address").strip();
        for (Family family : Family.values()) {
            ip("a", "neighbor replace " + address("b", family) + " dev mesh0 lladdr " + mac);
        }
    }

    private Address address(String node, Family family) {
        return family == Family.IPV4 ? lab.node(node).address() : Address.parse("fd77::" + node);
    }

    private List<Firewall.Obstacle> obstacles(Family family) throws IOException {
        Probe probe = new Probe(
                new Probe.Device(linkIndex, "mesh0"),
                null,
                address("a", family),
                address("b", family),
                Probe.Cast.UNICAST,
                Probe.Protocol.UDP,
                698);
        return lab.node("b").namespace().call(() -> {
            try (Firewall firewall = new Firewall()) {
                firewall.read(List.of(family));
                return firewall.obstaclesTo(probe);
            }
        });
    }

    private void load(String tool, String ruleset) throws IOException {
        List<String> command = tool.equals("nft") ? List.of("nft", "-f", "-") : List.of(tool + "-restore");
        Commands.feed(ruleset, lab.node("b").command(command).toArray(String[]::new));
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Three chains, each of which may lead to those after it. */
    private static String randomRuleset(Random random, boolean nft) {
        String policy = random.nextBoolean() ? "accept" : "drop";
        StringBuilder text = new StringBuilder(
                nft
                        ? """
                        flush ruleset
                        add table inet t
                        add set inet t far { typeof IP saddr; flags interval; elements = { FAR }; }
                        add chain inet t c0 { type filter hook input priority 0; policy %s; }
                        add chain inet t c1
                        add chain inet t c2
                        """.formatted(policy)
                        : "*filter\n:INPUT " + policy.toUpperCase(Locale.ROOT) + "\n:c1 -\n:c2 -\n");
        for (int chain = 0; chain < 3; chain++) {
            List<String> verdicts = new ArrayList<>(
                    nft
                            ? List.of(
                                    "accept",
                                    "drop",
                                    "reject",
                                    "return",
                                    "continue",
                                    "meta mark vmap { 1 : accept, * : drop }",
                                    "iifname vmap { eth0 : accept }")
                            : List.of("-j ACCEPT", "-j DROP", "-j REJECT", "-j RETURN", "", "-j NFLOG"));
            for (int later = chain + 1; later < 3; later++) {
                verdicts.addAll(
                        nft
                                ? List.of(
                                        "jump c" + later,
                                        "goto c" + later,
                                        "iifname vmap { mesh0 : jump c" + later + " }")
                                : List.of("-j c" + later, "-j c" + later, "-g c" + later));
            }
            for (int rule = 0; rule < 4; rule++) {
                String match = pick(random, nft ? NFT_MATCHES : IPTABLES_MATCHES);
                String verdict = pick(random, verdicts);
                text.append(nft ? "add rule inet t c" + chain : "-A " + (chain == 0 ? "INPUT" : "c" + chain));
                text.append(' ').append(match).append(' ');
                text.append(verdict).append('\n');
            }
        }
        return text + (nft ? "" : "COMMIT\n");
    }

    @ParameterizedTest
    @CsvSource({
        "nft, IPV4",
        "nft, IPV6",
        "iptables-nft, IPV4",
        "ip6tables-nft, IPV6",
        "iptables-legacy, IPV4",
        "ip6tables-legacy, IPV6"
    })
    void theWalkEndsAsTheKernelsDoes(String tool, Family family) throws Exception {
        Random random = new Random((tool + family).hashCode());
        boolean ipv4 = family == Family.IPV4;
        int dropped = 0;
        try (DatagramSocket sender = lab.node("a").namespace().call(() -> new DatagramSocket(698));
                DatagramSocket receiver = lab.node("b").namespace().call(() -> new DatagramSocket(698))) {
            receiver.setSoTimeout((int) PATIENCE.toMillis());
            for (int i = 0; i < RULESETS; i++) {
                String ruleset = randomRuleset(random, tool.equals("nft"))
                        .replace("NEAR", ipv4 ? "10.77.0.0/23" : "fd77::/17")
                        .replace("FAR", ipv4 ? "10.78.0.0/16" : "fd78::/16")
                        .replace("IP ", ipv4 ? "ip " : "ip6 ");
                load(tool, ruleset);
                boolean foreseen = !obstacles(family).isEmpty();

                // A longer packet follows once the rules are gone, so that no timeout has to tell of a drop.
                sender.send(
                        new DatagramPacket(new byte[1], 1, address("b", family).toInetAddress(), 698));
                load(tool, tool.equals("nft") ? "flush ruleset\n" : "*filter\n:INPUT ACCEPT\nCOMMIT\n");
                sender.send(
                        new DatagramPacket(new byte[2], 2, address("b", family).toInetAddress(), 698));
                boolean lost = receive(receiver) == 2;
                if (!lost) {
                    receive(receiver);
                }

                assertThat(foreseen).as(ruleset).isEqualTo(lost);
                dropped += lost ? 1 : 0;
            }
        }
        assertThat(dropped).isBetween(1, RULESETS - 1);
    }

    private static int receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2], 2);
        socket.receive(packet);
        return packet.getLength();
    }

    private void loadInput(String more, String rules) throws IOException {
        load(
                "nft",
                "flush ruleset\ntable ip t {\n" + more + "\nchain c { type filter hook input priority 0\n" + rules
                        + "\n}\n}\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            numgen random mod 2 0 drop              | false
            ip saddr 10.77.0.9 accept; drop         | false
            meta mark 7 accept; drop                | false
            ip saddr 192.168.1.0/24 accept; drop    | true
            numgen random mod 2 0 reject; drop      | true
            """)
    void whatHangsOnTheUnknownIsNotCertain(String rules, boolean certain) throws Exception {
        loadInput("", rules);
        assertThat(obstacles(Family.IPV4))
                .extracting(Firewall.Obstacle::certain)
                .containsExactly(certain);
    }

    @Test
    void aHugeSetIsSearchedAndAHugeChainIsGivenUp() throws Exception {
        List<String> addresses = IntStream.range(0, 25_000)
                .mapToObj(i -> "172.16." + i / 250 + "." + i % 250)
                .toList();
        String set = "set banned { type ipv4_addr; elements = { %s, %%s }; }".formatted(String.join(",", addresses));
        loadInput(set.formatted("10.77.0.9"), "ip saddr @banned drop");
        assertThat(obstacles(Family.IPV4)).isEmpty();
        loadInput(set.formatted("10.77.0.1"), "ip saddr @banned drop");
        assertThat(obstacles(Family.IPV4)).hasSize(1);

        loadInput(
                "", addresses.stream().map(each -> "ip saddr " + each + " drop").collect(Collectors.joining("\n")));
        assertThatThrownBy(() -> obstacles(Family.IPV4)).hasMessageContaining("too large to check");
    }
}
