package org.pdolsr.sim;

/** How many seeds a property is tried on. The defaults keep the suite short; {@code -Dpdolsr.seeds=N} gives more. */
public final class Seeds {
    private Seeds() {}

    public static int count(int byDefault) {
        return Integer.getInteger("pdolsr.seeds", byDefault);
    }
}
