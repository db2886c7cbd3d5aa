package org.pdolsr.core.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.model.RouterConfig;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mix;
import org.pdolsr.core.wire.Mobility;
import org.pdolsr.core.wire.SequenceNumber;
import org.pdolsr.ip.Address;

/**
 * The messages that each node last flooded, stored so that they can be sent to a neighbour that missed them. It serves
 * as IS-IS's database of LSPs does.
 *
 * <p>A pdolsr node sends its TCs, MIDs and HNAs as a <i>round</i>, which ends with a marker message that gives its
 * version. Neighbours compare their rounds by hash. Messages that are not part of a complete round are called
 * <i>loose</i>: those of olsrd, those that a pdolsr node repeats for olsrd, and those of a round whose rest is still to
 * come.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class Archive {
    private static final int BYTES_PER_NODE = 1024;

    /** What holding a message costs beyond its bytes. */
    private static final int OVERHEAD_BYTES = 128;

    private static final int MAX_LOOSE_MESSAGES = 512;
    private static final int ROUNDS_PER_BUCKET = 4;

    /**
     * A loose message replaces those of the same type that arrived more than this long before it. Any that arrived
     * closer together may be parts of one split message.
     */
    private static final long REPETITION_MS = 3000;

    /**
     * How long an incomplete round may take to be completed, which gives a neighbour time to supply what was lost.
     * Messages that stay loose for longer are taken to come from another program, and the stored round is dropped.
     */
    private static final long ORPHAN_MS = 15_000;

    /** In message sequence numbers, how far apart two messages of about the same time can be. */
    private static final int NEARBY = 1024;

    private record Held(Message message, long receivedMs) {
        long expiresMs() {
            return receivedMs + message.vtime().durationMs();
        }
    }

    /** A stored round. Its marker is the last of its messages. */
    private record Round(List<Message> messages, SequenceNumber version, long adoptedMs) {
        Message marker() {
            return messages.get(messages.size() - 1);
        }

        long expiresMs() {
            return adoptedMs + marker().vtime().durationMs();
        }

        /** Includes the marker's sequence number, in case a node uses the same version again after a restart. */
        int hash() {
            return Mix.of(Mix.of(0, marker().originator())
                            + (version.value() << Short.SIZE
                                    | marker().sequence().value()))
                    & 0xFFFF;
        }
    }

    private static final class Speaker {
        final Map<SequenceNumber, Held> loose = new LinkedHashMap<>();

        @Nullable
        Round round;

        @Nullable
        Round awaited;

        int awaitedMessages;
        long looseSinceMs;
        long firstHeardMs = Long.MAX_VALUE;
    }

    /** Ordered, so that a simulation can be repeated. */
    private final Map<Address, Speaker> speakers = new LinkedHashMap<>();

    private final long capacityBytes;
    private long heldBytes;
    private int rounds;
    private int hashSum;

    /** Nothing expires before this, so most calls of {@link #expire} need not look at any originator. */
    private long expiryDueMs = Long.MAX_VALUE;

    public Archive(RouterConfig.Limits limits) {
        capacityBytes = (long) BYTES_PER_NODE * (limits.nodes() + limits.prefixes() / 16);
    }

    private static int costOf(Message message) {
        return message.sizeBytes() + OVERHEAD_BYTES;
    }

    /** Keeps a flooded message. Returns the round that it completes, if that is newer than the one held. */
    public List<Message> add(Message message, Body body, long nowMs) {
        if (heldBytes + costOf(message) > capacityBytes) {
            return List.of();
        }
        Speaker speaker = speakers.computeIfAbsent(message.originator(), unused -> new Speaker());
        speaker.firstHeardMs = Math.min(speaker.firstHeardMs, nowMs);
        if (isSuperseded(message, NEARBY, nowMs)) {
            return List.of();
        }
        if (body instanceof Mobility.Round marker && !marker.isOpen()) {
            speaker.awaited = new Round(List.of(message.detached()), marker.version(), nowMs);
            speaker.awaitedMessages = marker.messages();
        } else {
            if (body instanceof Mobility.Round) {
                dropRound(speaker);
            }
            speaker.looseSinceMs = speaker.loose.isEmpty() ? nowMs : speaker.looseSinceMs;
            dropLoose(
                    speaker,
                    held -> held.message().sequence().equals(message.sequence())
                            || (held.message().type() == message.type() && nowMs - held.receivedMs() > REPETITION_MS));
            if (speaker.loose.size() < MAX_LOOSE_MESSAGES) {
                speaker.loose.put(message.sequence(), new Held(message.detached(), nowMs));
                heldBytes += costOf(message);
            }
        }
        List<Message> completed = completeAwaited(speaker, nowMs);
        watch(speaker);
        return completed;
    }

    /**
     * Whether a message is a late copy: a part of the round that is held, or of one before it.
     *
     * @param numbers how far behind it may be. A node that restarts may land anywhere within that by chance.
     */
    public boolean isSuperseded(Message message, int numbers, long nowMs) {
        Round round = roundOf(message.originator());
        return round != null
                && nowMs - round.adoptedMs() < ORPHAN_MS
                && isJustBefore(message, round.marker())
                && round.marker().sequence().minus(message.sequence()) < numbers;
    }

    private @Nullable Round roundOf(Address originator) {
        Speaker speaker = speakers.get(originator);
        return speaker == null ? null : speaker.round;
    }

    /** The hash of the round that this marker ends, if that is the one held of its originator. */
    public OptionalInt hashOf(Message marker) {
        Round round = roundOf(marker.originator());
        return round != null && round.marker().sequence().equals(marker.sequence())
                ? OptionalInt.of(round.hash())
                : OptionalInt.empty();
    }

    /** A node's round as it was received, or nothing. */
    public List<Message> messagesOf(Address originator) {
        Round round = roundOf(originator);
        return round == null ? List.of() : round.messages();
    }

    /** When a node's round ceases to be valid. It must have one. */
    public long expiryMsOf(Address originator) {
        return Objects.requireNonNull(roundOf(originator)).expiresMs();
    }

    private static boolean isJustBefore(Message message, Message marker) {
        int behind = marker.sequence().minus(message.sequence());
        return behind >= 0 && behind < NEARBY;
    }

    private List<Message> completeAwaited(Speaker speaker, long nowMs) {
        Round awaited = speaker.awaited;
        if (awaited == null || speaker.awaitedMessages > speaker.loose.size()) {
            return List.of();
        }
        List<Message> messages = new ArrayList<>();
        for (int back = speaker.awaitedMessages; back > 0; back--) {
            Held held = speaker.loose.get(
                    new SequenceNumber(awaited.marker().sequence().value() - back));
            if (held == null) {
                return List.of();
            }
            messages.add(held.message());
        }
        messages.add(awaited.marker());
        speaker.awaited = null;
        if (!isNewer(speaker, awaited.version())) {
            return List.of();
        }
        adopt(messages, awaited.version(), nowMs);
        return messages;
    }

    private static boolean isNewer(Speaker speaker, SequenceNumber version) {
        return speaker.round == null || version.minus(speaker.round.version()) > 0;
    }

    /** Whether a round that a neighbour offers is later than all that we have heard from its originator. */
    public boolean isNews(Message marker, SequenceNumber version) {
        Speaker speaker = speakers.get(marker.originator());
        if (speaker == null) {
            return true;
        }
        Optional<Held> latest = speaker.loose.values().stream().reduce((earlier, later) -> later);
        return isNewer(speaker, version)
                && latest.map(held -> isJustBefore(held.message(), marker)).orElse(true);
    }

    /** Holds a whole round in place of its originator's last. */
    public void adopt(List<Message> messages, SequenceNumber version, long nowMs) {
        Round round = new Round(messages.stream().map(Message::detached).toList(), version, nowMs);
        if (heldBytes <= capacityBytes || speakers.containsKey(round.marker().originator())) {
            Speaker speaker = speakers.computeIfAbsent(round.marker().originator(), unused -> new Speaker());
            // Drops the loose messages, except those just after the marker, which are the start of the next round.
            dropLoose(
                    speaker,
                    held -> isJustBefore(held.message(), round.marker())
                            || !isJustBefore(round.marker(), held.message()));
            speaker.looseSinceMs = nowMs;
            dropRound(speaker);
            if (heldBytes <= capacityBytes) {
                speaker.round = round;
                account(round, 1);
            }
            watch(speaker);
        }
    }

    /** Leaves a node's round out of digests and injections, until it has a new one. */
    public void dropRoundOf(Address originator) {
        Optional.ofNullable(speakers.get(originator)).ifPresent(this::dropRound);
    }

    private void dropRound(Speaker speaker) {
        if (speaker.round != null) {
            account(speaker.round, -1);
        }
        speaker.round = null;
    }

    private void account(Round round, int sign) {
        rounds += sign;
        hashSum += sign * round.hash();
        heldBytes += sign * round.messages().stream().mapToLong(Archive::costOf).sum();
    }

    private void dropLoose(Speaker speaker, Predicate<Held> doomed) {
        speaker.loose.values().removeIf(held -> {
            boolean drop = doomed.test(held);
            heldBytes -= drop ? costOf(held.message()) : 0;
            return drop;
        });
    }

    public void expire(long nowMs) {
        if (nowMs < expiryDueMs) {
            return;
        }
        expiryDueMs = Long.MAX_VALUE;
        speakers.values().removeIf(speaker -> {
            if (!speaker.loose.isEmpty()) {
                dropLoose(speaker, held -> held.expiresMs() <= nowMs);
            }
            boolean orphaned = !speaker.loose.isEmpty() && nowMs - speaker.looseSinceMs > ORPHAN_MS;
            if (speaker.round != null && (orphaned || speaker.round.expiresMs() <= nowMs)) {
                dropRound(speaker);
            }
            if (speaker.awaited != null && nowMs - speaker.awaited.adoptedMs() > ORPHAN_MS) {
                speaker.awaited = null;
            }
            watch(speaker);
            return speaker.round == null && speaker.awaited == null && speaker.loose.isEmpty();
        });
    }

    private void watch(Speaker speaker) {
        if (speaker.round != null) {
            expiryDueMs = Math.min(expiryDueMs, speaker.round.expiresMs());
        }
        if (speaker.round != null && !speaker.loose.isEmpty()) {
            expiryDueMs = Math.min(expiryDueMs, speaker.looseSinceMs + ORPHAN_MS);
        }
        if (speaker.awaited != null) {
            expiryDueMs = Math.min(expiryDueMs, speaker.awaited.adoptedMs() + ORPHAN_MS);
        }
        for (Held held : speaker.loose.values()) {
            expiryDueMs = Math.min(expiryDueMs, held.expiresMs());
        }
    }

    void forget(Address originator) {
        Speaker speaker = speakers.remove(originator);
        if (speaker != null) {
            dropLoose(speaker, held -> true);
            dropRound(speaker);
        }
    }

    public boolean knows(Address originator) {
        return speakers.containsKey(originator);
    }

    /**
     * Whether some node has been heard since before then, and has sent no round.
     *
     * @deprecated this does not tell olsrd from a pdolsr node that repeats its messages for olsrd
     */
    @Deprecated
    public boolean hasRoundlessSince(long sinceMs) {
        return speakers.size() > rounds
                && speakers.values().stream()
                        .anyMatch(speaker -> speaker.round == null
                                && speaker.awaited == null
                                && !speaker.loose.isEmpty()
                                && speaker.firstHeardMs <= sinceMs);
    }

    public boolean hasRoundOf(Address originator) {
        return roundOf(originator) != null;
    }

    /** Every round. */
    public Selection all() {
        return new Selection(speakers.values(), rounds, hashSum);
    }

    /** The rounds of these nodes. */
    public Selection of(Set<Address> originators) {
        List<Speaker> some = originators.stream()
                .flatMap(originator -> Stream.ofNullable(speakers.get(originator)))
                .toList();
        IntSummaryStatistics hashes = roundsOf(some).mapToInt(Round::hash).summaryStatistics();
        return new Selection(some, (int) hashes.getCount(), (int) hashes.getSum());
    }

    private static Stream<Round> roundsOf(Collection<Speaker> some) {
        return some.stream().flatMap(speaker -> Stream.ofNullable(speaker.round));
    }

    /** A set of rounds that two neighbours compare. It is valid only until the archive next changes. */
    public static final class Selection {
        private final Collection<Speaker> speakers;
        private final int rounds;
        private final int hashSum;

        private Selection(Collection<Speaker> speakers, int rounds, int hashSum) {
            this.speakers = speakers;
            this.rounds = rounds;
            this.hashSum = hashSum;
        }

        public Mobility.Digest digest() {
            return new Mobility.Digest(Math.min(rounds, 0xFFFF), hashSum & 0xFFFF);
        }

        /** The hashes for a summary: one for each bucket, into which the rounds are divided by originator. */
        public List<Integer> hashes() {
            int buckets = Integer.highestOneBit(Math.max(1, 2 * rounds / ROUNDS_PER_BUCKET));
            return hashes(Math.min(buckets, Mobility.Summary.MAX_BUCKETS));
        }

        private List<Integer> hashes(int buckets) {
            int[] sums = new int[buckets];
            roundsOf(speakers).forEach(round -> sums[bucketOf(round, buckets)] += round.hash());
            return Arrays.stream(sums).mapToObj(sum -> sum & 0xFFFF).toList();
        }

        private static int bucketOf(Round round, int buckets) {
            return Mix.of(0, round.marker().originator()) & (buckets - 1);
        }

        /**
         * The rounds in each bucket where a neighbour's hash differs from ours, bucket by bucket and ready to send.
         */
        public Stream<List<Message>> roundsUnlike(List<Integer> theirs, long nowMs) {
            List<Integer> ours = hashes(theirs.size());
            ToIntFunction<Round> bucket = round -> bucketOf(round, theirs.size());
            return roundsOf(speakers)
                    .filter(round -> !ours.get(bucket.applyAsInt(round)).equals(theirs.get(bucket.applyAsInt(round))))
                    .sorted(Comparator.comparingInt(bucket))
                    .map(round -> round.messages().stream()
                            .map(message -> message.injected(round.expiresMs() - nowMs))
                            .toList());
        }
    }

    /** The latest messages of each node that sends no rounds, ready to send. */
    public Stream<List<Message>> looseMessages(long nowMs) {
        return speakers.values().stream()
                .filter(speaker -> speaker.round == null && !speaker.loose.isEmpty())
                .map(speaker -> speaker.loose.values().stream()
                        .map(held -> held.message().injected(held.expiresMs() - nowMs))
                        .toList());
    }
}
