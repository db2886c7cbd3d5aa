package org.pdolsr.kernel;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** A 48-bit hardware address. */
public record MacAddress(long bits) {
    static final int BYTES = 6;

    private static final HexFormat TEXT = HexFormat.ofDelimiter(":");

    /** Reads six bytes at an offset. */
    public static MacAddress at(ByteBuffer bytes, int offset) {
        long bits = 0;
        for (int i = 0; i < BYTES; i++) {
            bits = bits << Byte.SIZE | Byte.toUnsignedInt(bytes.get(offset + i));
        }
        return new MacAddress(bits);
    }

    public static MacAddress parse(String text) {
        if (!text.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}")) {
            throw new IllegalArgumentException("'" + text + "' is not a MAC address, such as 02:ca:ff:ee:ba:be");
        }
        return at(ByteBuffer.wrap(TEXT.parseHex(text)), 0);
    }

    public boolean isGroup() {
        return (bits >>> 40 & 1) != 0;
    }

    byte[] bytes() {
        return Arrays.copyOfRange(
                ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), Long.BYTES - BYTES, Long.BYTES);
    }

    @Override
    public String toString() {
        return TEXT.formatHex(bytes());
    }
}
