package org.pdolsr.kernel;

import com.sun.jna.Platform;

/** JNA's own native library. */
public final class Jna {
    private Jna() {}

    /** Where the jar has it for this machine. */
    public static String resource() {
        return "/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
    }
}
