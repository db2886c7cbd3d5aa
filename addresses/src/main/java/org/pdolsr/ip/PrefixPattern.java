package org.pdolsr.ip;

/** A prefix alone, or with all the longer ones inside it. */
public record PrefixPattern(Prefix prefix, boolean orLonger) {
    /** Parses {@code 10.0.0.0/8}, or {@code 10.0.0.0/8+} for the longer ones too. */
    public static PrefixPattern parse(String text) {
        boolean orLonger = text.endsWith("+");
        return new PrefixPattern(Prefix.parse(text.substring(0, text.length() - (orLonger ? 1 : 0))), orLonger);
    }

    public boolean matches(Prefix other) {
        return orLonger ? prefix.contains(other) : prefix.equals(other);
    }

    @Override
    public String toString() {
        return prefix + (orLonger ? "+" : "");
    }
}
