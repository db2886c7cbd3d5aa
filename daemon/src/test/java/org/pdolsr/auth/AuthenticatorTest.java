package org.pdolsr.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.wire.MalformedPacketException;
import org.pdolsr.core.wire.Packet;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.sim.Configs;

/** Nodes a, b and c, whose datagrams the test carries. */
class AuthenticatorTest {
    private static final String OLD = KeyRing.newKey();
    private static final String NEW = KeyRing.newKey();
    private static final byte[] PAYLOAD = {0, 8, 0, 1, 1, 2, 3, 4};

    private final Map<Character, Authenticator> nodes = new HashMap<>();
    private final Set<String> links = new HashSet<>(List.of("ab", "ba"));
    private final Deque<Map.Entry<Character, byte[]>> handshakes = new ArrayDeque<>();
    private final List<Map.Entry<Character, byte[]>> recording = new ArrayList<>();
    private final Random random = new Random(1);
    private long nowMs = -5_000_000;

    private static Address address(char node) {
        return Address.parse("10.0.0." + (int) node);
    }

    private static Envelope from(char node) {
        return new Envelope("mesh0", address(node), null, Packet.UDP_PORT);
    }

    private static Authenticator.Config config(boolean required, String... keys) {
        return new Authenticator.Config(KeyRing.parse("keys", String.join("\n", keys)), required, true);
    }

    private void start(char node, Authenticator.Config config) {
        LocalNode self = new LocalNode(Configs.router());
        self.put(new LocalInterface("mesh0", address(node), 1500, false));
        nodes.put(
                node,
                new Authenticator(
                        config,
                        self,
                        new Journal(event -> {}),
                        random,
                        (name, datagram) -> handshakes.add(Map.entry(node, datagram))));
    }

    private byte[] signed(char node) {
        return nodes.get(node).seal(from(node), ByteBuffer.wrap(PAYLOAD));
    }

    private boolean accepts(char node, Envelope envelope, byte[] datagram) {
        byte[] payload = nodes.get(node).open(envelope, datagram, nowMs);
        while (!handshakes.isEmpty()) {
            Map.Entry<Character, byte[]> sent = handshakes.remove();
            recording.add(sent);
            nodes.forEach((to, hearer) -> {
                if (links.contains("" + sent.getKey() + to)) {
                    assertThat(hearer.open(from(sent.getKey()), sent.getValue(), nowMs))
                            .isNull();
                }
            });
        }
        return Arrays.equals(payload, PAYLOAD);
    }

    private boolean passes(char from, char to) {
        nowMs += 1000;
        recording.add(Map.entry(from, signed(from)));
        return accepts(to, from(from), recording.get(recording.size() - 1).getValue());
    }

    @BeforeEach
    void introduce() {
        start('a', config(true, OLD));
        start('b', config(true, OLD));
        assertThat(passes('a', 'b')).as("before the challenge").isFalse();
        assertThat(passes('a', 'b')).isTrue();
    }

    @Test
    void anyChangeOfADatagramOrItsEnvelopeIsRefused() {
        byte[] datagram = signed('a');
        for (int bit = 0; bit < Byte.SIZE * datagram.length; bit++) {
            byte[] changed = datagram.clone();
            changed[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
            assertThat(nodes.get('b').open(from('a'), changed, nowMs)).isNull();
            assertThat(nodes.get('b').open(from('a'), Arrays.copyOf(datagram, bit / Byte.SIZE), nowMs))
                    .isNull();
        }
        assertThat(accepts('b', from('c'), datagram)).isFalse();
        assertThat(accepts('b', new Envelope("mesh0", address('a'), address('b'), Packet.UDP_PORT), datagram))
                .isFalse();
        assertThat(accepts('b', new Envelope("mesh0", address('a'), null, 6981), datagram))
                .isFalse();
        assertThat(accepts('b', from('a'), datagram)).isTrue();
    }

    @Test
    void aDatagramPassesOnceInAnyOrder() {
        List<byte[]> datagrams = Stream.generate(() -> signed('a')).limit(3000).collect(Collectors.toList());
        Collections.shuffle(datagrams, random);

        assertThat(datagrams).allMatch(each -> accepts('b', from('a'), each));
        assertThat(datagrams).noneMatch(each -> accepts('b', from('a'), each));
        Stream.generate(() -> signed('a')).limit(5000).forEach(any -> {});
        assertThat(passes('a', 'b')).isTrue();
        assertThat(datagrams).noneMatch(each -> accepts('b', from('a'), each));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a", "b", "ab"})
    void aRecordingIsRefusedWhoeverHasRestarted(String restarted) {
        passes('a', 'b');
        List<Map.Entry<Character, byte[]>> old = List.copyOf(recording);
        restarted.chars().forEach(node -> start((char) node, config(true, OLD)));

        for (boolean senderPresent : List.of(false, true)) {
            links.clear();
            links.addAll(senderPresent ? List.of("ab", "ba") : List.of());
            for (int round = 0; round < 5; round++) {
                nowMs += 1000;
                assertThat(old).noneMatch(each -> accepts('b', from(each.getKey()), each.getValue()));
            }
        }
        nowMs += 30_000;
        passes('a', 'b');
        assertThat(passes('a', 'b')).isTrue();
    }

    /** Has b challenge a for a datagram, and returns the answer, which b has yet to get. */
    private byte[] withheldAnswer(byte[] datagram) {
        nowMs += 400;
        assertThat(nodes.get('b').open(from('a'), datagram, nowMs)).isNull();
        nodes.get('a').open(from('b'), handshakes.remove().getValue(), nowMs);
        byte[] answer = handshakes.remove().getValue();
        handshakes.clear();
        return answer;
    }

    @Test
    void aLateAnswerDoesNotMoveTheWindowBack() {
        byte[] ofTheLastRun = signed('a');
        start('a', config(true, OLD));
        passes('a', 'b');
        byte[] answer = withheldAnswer(ofTheLastRun);
        byte[] datagram = signed('a');
        assertThat(accepts('b', from('a'), datagram)).isTrue();

        accepts('b', from('a'), answer);

        assertThat(accepts('b', from('a'), datagram)).isFalse();
    }

    @Test
    void aLateAnswerDoesNotReviveAnOldIndex() {
        start('a', config(true, OLD));
        byte[] answer = withheldAnswer(signed('a'));
        byte[] ofTheLastRun = signed('a');
        start('a', config(true, OLD));
        passes('a', 'b');
        links.clear();

        accepts('b', from('a'), answer);

        assertThat(accepts('b', from('a'), ofTheLastRun)).isFalse();
        assertThat(passes('a', 'b')).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"9000, true", "10000, false"})
    void anAnswerCountsForTenSecondsWhateverWasAskedSince(long delayMs, boolean counts) {
        start('b', config(true, OLD));
        links.clear();
        byte[] answer = withheldAnswer(signed('a'));
        for (long untilMs = nowMs + delayMs; nowMs < untilMs; ) {
            assertThat(passes('a', 'b')).isFalse();
        }

        accepts('b', from('a'), answer);

        assertThat(passes('a', 'b')).isEqualTo(counts);
    }

    @Test
    void directChallengesGoOnWhileTheFloodedOnesBackOff() {
        start('b', config(true, OLD));
        links.remove("ba");
        assertThat(Stream.generate(() -> passes('a', 'b')).limit(50)).containsOnly(false);
        links.add("ba");

        assertThat(Stream.generate(() -> passes('a', 'b')).limit(2)).containsExactly(false, true);
    }

    @Test
    void keysRotateWithNothingLost() {
        for (List<String> keys : List.of(List.of(OLD, NEW), List.of(NEW, OLD), List.of(NEW))) {
            for (char node : List.of('a', 'b')) {
                nodes.get(node).reconfigure(config(true, keys.toArray(String[]::new)));
                assertThat(passes('a', 'b')).isTrue();
            }
        }
        nodes.get('a').reconfigure(config(true, OLD));
        assertThat(passes('a', 'b')).isFalse();
    }

    @Test
    void thePermissiveStepLosesNothingAndNodesWithoutAKeyCanReadIt() throws MalformedPacketException {
        start('b', config(false, OLD));
        assertThat(accepts('b', from('c'), PAYLOAD)).isTrue();
        assertThat(passes('a', 'b')).isTrue();
        nodes.get('b').reconfigure(config(true, OLD));
        assertThat(passes('a', 'b')).isTrue();
        assertThat(accepts('b', from('c'), PAYLOAD)).isFalse();

        for (Map.Entry<Character, byte[]> sent : recording) {
            if (sent.getValue().length > PAYLOAD.length + Authenticator.overheadBytes(Family.IPV4)) {
                assertThat(Packet.decode(Family.IPV4, sent.getValue()).messages())
                        .hasSize(2)
                        .allMatch(message -> message.ttl() == 0);
            }
        }
    }

    @Test
    void overAOneWayLinkTheChallengeGoesRound() {
        start('b', config(true, OLD));
        start('c', config(true, OLD));
        links.remove("ba");
        links.addAll(List.of("bc", "ca"));

        assertThat(Stream.generate(() -> passes('a', 'b')).limit(5)).containsExactly(false, false, false, true, true);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c2VjcmV0IHNlY3JldA==     | keys:2: the key has fewer than 16 bytes
            secret!secret!secret!ab  | keys:2: the key is not in base64
            ''                       | keys has 0 keys, and must have 1 to 8; 'pdolsr keygen' makes one
            """)
    void aBadKeyIsNamedAndNotShown(String line, String message) {
        assertThatThrownBy(() -> KeyRing.parse("keys", "# Valley\n" + line))
                .hasMessage(message)
                .hasNoCause();
    }
}
