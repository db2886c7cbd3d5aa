package org.pdolsr.fib.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What follows from the release of Linux, as {@code uname -r} gives it. */
public record KernelRelease(String name) {
    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

    public static KernelRelease running() {
        return new KernelRelease(System.getProperty("os.version", ""));
    }

    /** Resilient groups came with 5.13, but until 5.14.9 a change of one could crash the kernel. */
    public boolean hasResilientGroups() {
        Matcher numbers = NUMBERS.matcher(name);
        if (!numbers.lookingAt()) {
            return false;
        }
        int major = Integer.parseInt(numbers.group(1));
        return major > 5 || (major == 5 && Integer.parseInt(numbers.group(2)) >= 15);
    }
}
