package org.pdolsr.core.wire;

import java.util.List;
import org.pdolsr.ip.Address;

/** The messages that let a mesh react fast and be quiet at rest. docs/wire-format.md defines them. */
public sealed interface Mobility extends Body {
    /**
     * The first message of a packet for one neighbour. Such a packet takes no number, and so counts for no link
     * quality.
     */
    sealed interface Unicast extends Mobility {}

    /**
     * Beside each HELLO: how many rounds the sender holds, and a hash of them. It also shows that it speaks these
     * messages.
     */
    record Digest(int rounds, int hash) implements Mobility {}

    /** Ends a round: the {@code messages} before this one are all that the originator has to say. */
    record Round(SequenceNumber version, int messages) implements Mobility {
        /**
         * Says that the originator has no round for now, and repeats its messages as olsrd does. To a node that knows
         * no such marker it is a round that never becomes whole, which has the same effect a little later.
         */
        public static final Round OPEN = new Round(new SequenceNumber(0), 0xFFFF);

        public boolean isOpen() {
            return messages == OPEN.messages;
        }
    }

    /**
     * A promise to send something again within an interval.
     *
     * @param watched the neighbours that the sender's traffic goes to, which are asked to promise likewise
     */
    record Beat(int intervalMs, List<Address> watched) implements Mobility {
        public static final int MAX_WATCHED = 32;
    }

    /**
     * Asks whether a link still works, or answers that.
     *
     * @param beatIntervalMs the sender's promise, or 0 if it makes none now
     */
    record Probe(boolean answer, int beatIntervalMs) implements Unicast {}

    /**
     * Asks for the rounds that differ from the sender's.
     *
     * @param newcomer whether it also wants the latest messages of nodes that send no rounds
     * @param hashes one for each bucket of originators; their number is a power of two
     */
    record Summary(boolean newcomer, List<Integer> hashes) implements Unicast {
        /** Fits the smallest packet. */
        public static final int MAX_BUCKETS = 256;
    }

    /**
     * Says that the rest of the packet is messages sent again on request.
     *
     * @param rounds whether they are parts of rounds
     */
    record Injection(boolean rounds) implements Unicast {}

    /**
     * Asks for the receiver's view.
     *
     * @param whole whether all of it, or only what changed since it had {@code heldHash}
     */
    record ViewRequest(boolean whole, int heldHash) implements Unicast {}
}
