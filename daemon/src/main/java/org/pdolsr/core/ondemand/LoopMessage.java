package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;

/** The payload of one on-demand datagram. docs/wire-format.md defines it. */
public sealed interface LoopMessage {
    /** What a message that follows a loop is for. */
    enum Kind {
        /** Tells each node its next hop towards the source. */
        LCONF,
        /** Ends a search. */
        LSTOP,
        /** Starts to use a loop. */
        LINIT,
        /** The paper's empty message, which shows that the loop still works. */
        EMPTY,
        /** Says that a node no longer hears the one before it. */
        LBREAK,
        /** Tests a loop that is not in use. */
        LPROB,
        /** Ends the use of a loop, so that its silence is not taken for a break. */
        CLOSE,
        /** A packet for the destination, or past it one for the source. */
        DATA
    }

    /** The node that is to process the message, or null for all that hear it. */
    @Nullable
    Address next();

    /** Whether each hop sends the message several times, against loss. */
    boolean repeated();

    /**
     * The route request (Lreq), which a source floods to find loops.
     *
     * @param id identifies the search, together with its source
     * @param path the nodes that it has passed, the source first
     */
    record Request(int id, Address destination, @Nullable Address next, List<Address> path, boolean repeated)
            implements LoopMessage {
        public Request(int id, Address destination, @Nullable Address next, List<Address> path) {
            this(id, destination, next, path, false);
        }
    }

    /**
     * A message on its way round a loop.
     *
     * @param id identifies the search, or else this use or test of the loop
     * @param place the index in the loop of the node that is to process it next
     * @param mark in an Lbreak, the index of the node that reported the break. Otherwise 1 if the message is
     *     repeated
     */
    record Routed(Kind kind, int id, Loop loop, int place, int mark, ByteBuffer packet) implements LoopMessage {
        static Routed control(Kind kind, int id, Loop loop, boolean repeated) {
            return new Routed(kind, id, loop, 1, repeated ? 1 : 0, ByteBuffer.allocate(0));
        }

        Routed carrying(ByteBuffer payload) {
            return new Routed(kind, id, loop, place, mark, payload);
        }

        /** An Lbreak always is. Data never is, nor anything else that carries more than a keepalive's number. */
        @Override
        public boolean repeated() {
            return mark > 0 && kind != Kind.DATA && packet.remaining() <= Integer.BYTES;
        }

        @Override
        public Address next() {
            return loop.at(place);
        }

        Routed onward() {
            return new Routed(kind, id, loop, place + 1, mark, packet);
        }
    }
}
