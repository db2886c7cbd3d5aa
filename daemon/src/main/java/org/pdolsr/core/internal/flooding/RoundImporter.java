package org.pdolsr.core.internal.flooding;

import java.util.List;
import org.pdolsr.core.internal.hello.HelloOriginator;
import org.pdolsr.core.internal.message.Decoded;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.Journal;
import org.pdolsr.core.model.LocalNode;
import org.pdolsr.core.neighborhood.Link;
import org.pdolsr.core.topology.Archive;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.Mobility;

/** Takes in what neighbours send from their archives, whether we asked for it or they retransmitted it. */
public final class RoundImporter {
    private final RoundAssembler assembler = new RoundAssembler();
    private final LocalNode self;
    private final Archive archive;
    private final Journal journal;
    private final FloodProcessor floods;
    private final Retransmitter retransmitter;
    private final TcOriginator rounds;
    private final HelloOriginator hellos;

    public RoundImporter(
            LocalNode self,
            Archive archive,
            Journal journal,
            FloodProcessor floods,
            Retransmitter retransmitter,
            TcOriginator rounds,
            HelloOriginator hellos) {
        this.self = self;
        this.archive = archive;
        this.journal = journal;
        this.floods = floods;
        this.retransmitter = retransmitter;
        this.rounds = rounds;
        this.hellos = hellos;
    }

    public void expire(long nowMs) {
        assembler.expire(nowMs);
    }

    /** Takes the messages of nodes that send no rounds. They have no version, so they count only for unknown nodes. */
    void takeLoose(List<Decoded> messages, long nowMs) {
        messages.stream()
                .filter(each -> !self.owns(each.originator()) && !archive.knows(each.originator()))
                .toList()
                .forEach(each -> floods.message(each, nowMs));
    }

    /**
     * Takes the messages of rounds, and returns whether any round was new.
     *
     * @param broadcast whether they were sent to all neighbours
     */
    boolean takeRounds(Link link, List<Decoded> messages, boolean broadcast, long nowMs) {
        boolean gained = false;
        for (Decoded each : messages) {
            List<Decoded> round = assembler.add(each, nowMs);
            if (!round.isEmpty() && each.body() instanceof Mobility.Round marker) {
                gained |= take(link, round, marker, broadcast, nowMs);
            }
        }
        return gained;
    }

    private boolean take(Link link, List<Decoded> round, Mobility.Round body, boolean broadcast, long nowMs) {
        Message marker = round.get(round.size() - 1).message();
        if (marker.originator().equals(self.mainAddress())) {
            rounds.ownRoundSeen(marker, body.version(), nowMs);
        }
        boolean adopted = !self.owns(marker.originator()) && archive.isNews(marker, body.version());
        boolean news = false;
        if (adopted) {
            archive.adopt(round.stream().map(Decoded::message).toList(), body.version(), nowMs);
            news = floods.round(round, nowMs);
            journal.add(Counter.ROUNDS_INJECTED, broadcast ? 0 : 1);
        }
        if (news && !retransmitter.areAllRead()) {
            // A neighbour of release 0.1.0 has to see our digest change, and ask.
            hellos.hasten(nowMs);
        }
        retransmitter.copied(marker, link, broadcast, adopted, news, nowMs);
        return adopted;
    }
}
