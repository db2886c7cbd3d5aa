package org.pdolsr.lab;

/** Runs blocking work. The common pool will not do: a thread that waits for its task may end up running it. */
final class Background {
    private Background() {}

    static void start(Runnable task) {
        Thread thread = new Thread(task, "lab");
        thread.setDaemon(true);
        thread.start();
    }
}
