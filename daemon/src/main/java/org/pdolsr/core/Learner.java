package org.pdolsr.core;

import java.util.List;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.topology.Topology;
import org.pdolsr.core.wire.Body;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mid;
import org.pdolsr.core.wire.NodeLoad;

/** Puts what other nodes say of themselves into the tables, whether it came by flood or by injection. */
record Learner(RouterState state, BodyCodec codec, Outdated outdated, PlainNodes plainNodes) {
    /** Takes a message that came by itself, and may complete a round. */
    Topology.Change message(Decoded decoded, long nowMs) {
        Topology.Change change = apply(decoded, nowMs);
        Body body = decoded.body();
        if (state.self().config().mobility().injection() && !(body instanceof Body.Opaque)) {
            List<Message> round = state.topology().archive().add(decoded.message(), body, nowMs);
            if (!round.isEmpty()) {
                forgetAllBut(round);
            }
        }
        return change;
    }

    void round(List<Decoded> round, long nowMs) {
        round.forEach(each -> apply(each, nowMs));
        forgetAllBut(round.stream().map(Decoded::message).toList());
    }

    /** MIDs and HNAs only ever add. A whole round also shows what its originator no longer has. */
    private void forgetAllBut(List<Message> round) {
        List<Body> bodies = round.stream()
                .flatMap(message -> codec.decodeClaim(message).stream())
                .toList();
        if (state.topology().retain(round.get(0).originator(), bodies)) {
            outdated.linksChanged();
        }
    }

    private Topology.Change apply(Decoded decoded, long nowMs) {
        Message message = decoded.message();
        if (decoded.body() instanceof Body.Opaque) {
            state.journal().count(Counter.MESSAGES_UNKNOWN_TYPE);
        } else if (decoded.body() instanceof NodeLoad load) {
            state.loads()
                    .reported(
                            message.originator(), load, nowMs + message.vtime().durationMs());
        }
        if (state.self().config().mode().floods()) {
            plainNodes.heard(decoded, nowMs);
        }
        Topology.Change change = state.topology().update(message, decoded.body(), nowMs);
        if (change == Topology.Change.SHAPE) {
            if (decoded.body() instanceof Mid) {
                // Two addresses that seemed to be two nodes to cover may now be one.
                outdated.linksChanged();
            }
            outdated.shapeChanged();
        } else if (change == Topology.Change.COSTS) {
            outdated.costsChanged();
        }
        return change;
    }
}
