package org.pdolsr.core.wire.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** The message of olsrd's nameservice plugin: all that one node announces. docs/wire-format.md defines it. */
public record NameMessage(List<NameEntry> entries) {
    public static final int TYPE = 130;

    /** The largest body that is sent. Even when handed over, it fits a packet of IPv6's minimum MTU with a MAC. */
    public static final int MAX_BYTES = 1024;

    /** More than fit the plugin's own buffer. */
    private static final int MAX_ENTRIES = 64;

    private static final int VERSION = 1;

    /** The address field has this size in both families. */
    private static final int ADDRESS_BYTES = 16;

    /** The size of a body whose entries have these texts. */
    public static int sizeBytes(List<String> texts) {
        // olsrd needs a zero after each text, and padding gives none after a last one of 4, 8, 12... characters.
        int terminatorBytes = Integer.BYTES;
        return Integer.BYTES
                + texts.stream()
                        .mapToInt(text -> Integer.BYTES + ADDRESS_BYTES + padded(text.length()))
                        .sum()
                + terminatorBytes;
    }

    private static int padded(int bytes) {
        return (bytes + 3) & ~3;
    }

    public BodyCodec.Encoded encode() {
        ByteBuffer out = ByteBuffer.allocate(
                sizeBytes(entries.stream().map(NameEntry::text).toList()));
        out.putShort((short) VERSION).putShort((short) entries.size());
        for (NameEntry entry : entries) {
            out.putShort((short) entry.kind().type)
                    .putShort((short) entry.text().length());
            out.put(Arrays.copyOf(entry.address().bytes(), ADDRESS_BYTES));
            entry.text().chars().forEach(letter -> out.put((byte) letter));
            out.position(padded(out.position()));
        }
        return new BodyCodec.Encoded(TYPE, out.rewind());
    }

    /**
     * Empty for a message of another type or version, and for one that is cut short. An entry that fails its checks is
     * left out. The count says where the entries end, since olsrd appends garbage.
     */
    public static Optional<NameMessage> decode(Message message) {
        ByteBuffer in = message.body();
        try {
            if (message.type() != TYPE || in.getShort() != VERSION) {
                return Optional.empty();
            }
            Set<NameEntry> entries = new LinkedHashSet<>();
            for (int left = Short.toUnsignedInt(in.getShort()); left > 0 && entries.size() < MAX_ENTRIES; left--) {
                readEntry(message.originator().family(), in).ifPresent(entries::add);
            }
            return Optional.of(new NameMessage(List.copyOf(entries)));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    private static Optional<NameEntry> readEntry(Family family, ByteBuffer in) {
        int type = Short.toUnsignedInt(in.getShort());
        int length = Short.toUnsignedInt(in.getShort());
        byte[] field = new byte[ADDRESS_BYTES];
        in.get(field);
        Address address = Address.read(family, ByteBuffer.wrap(field));
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < padded(length); i++) {
            letters.append((char) Byte.toUnsignedInt(in.get()));
        }
        String text = letters.substring(0, length);
        return Arrays.stream(NameEntry.Kind.values())
                .filter(kind -> kind.type == type && NameEntry.isValid(kind, address, text))
                .map(kind -> new NameEntry(kind, address, text))
                .findFirst();
    }
}
