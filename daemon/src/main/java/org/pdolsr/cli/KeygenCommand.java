package org.pdolsr.cli;

import org.pdolsr.auth.KeyRing;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(name = "keygen", description = "Print a new key, as a line for auth.key-file.")
final class KeygenCommand implements Runnable {
    @CommandLine.Spec
    private CommandLine.Model.CommandSpec spec;

    @Override
    public void run() {
        spec.commandLine().getOut().println(KeyRing.newKey());
    }
}
