package org.pdolsr.cli;

import picocli.AutoComplete;

/**
 * Prints the shell completion, for the package.
 *
 * @deprecated Not API. It is public only for the packaging.
 */
@Deprecated
public final class Completion {
    private Completion() {}

    public static void main(String[] arguments) {
        System.out.print(AutoComplete.bash("pdolsr", Commands.commandLine()));
    }
}
