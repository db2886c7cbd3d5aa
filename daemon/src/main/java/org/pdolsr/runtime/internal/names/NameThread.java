package org.pdolsr.runtime.internal.names;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.pdolsr.config.Setting;
import org.pdolsr.config.Settings;
import org.pdolsr.config.internal.keys.NameKeys;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.internal.names.OwnNames;
import org.pdolsr.core.internal.snapshot.NodeSnapshot;
import org.pdolsr.core.model.Budget;
import org.pdolsr.runtime.internal.protocol.ProtocolThread;
import org.pdolsr.runtime.internal.thread.Worker;

/** Follows the routers' names. Its methods may be called from any other thread. */
public final class NameThread {
    private static final Logger LOG = Logger.getLogger(NameThread.class.getName());

    /** Gathers changes, since each new route in a large mesh counts as one. */
    private static final long REFRESH_GAP_MS = 1000;

    /** Files of the last run stay for this long, while the routers learn the names again. */
    private static final long LEARNING_MS = 10_000;

    private static final long RETRY_MS = 10_000;
    private static final int MAX_WARNINGS = 5;

    private final NameFiles files = new NameFiles();
    private final Budget warnings = new Budget(MAX_WARNINGS, () -> 60_000);

    /** Why each file cannot be written, as last logged. */
    private final Map<Path, String> obstacles = new HashMap<>();

    private final Set<Path> written = new HashSet<>();
    private final Set<Directory.Conflict> reported = new HashSet<>();
    private final long learntMs = Worker.nowMs() + LEARNING_MS;
    private final ProtocolThread protocol;
    private final Worker worker;
    private final Worker.Timer timer;
    private volatile Settings settings;
    private long refreshedMs = Long.MIN_VALUE / 2;

    public NameThread(Settings settings, ProtocolThread protocol, Consumer<Throwable> onFatal) {
        this.settings = settings;
        this.protocol = protocol;
        worker = Worker.start("names", onFatal);
        timer = worker.timer(this::refresh);
    }

    public void configure(Settings next) {
        boolean wasInUse = NameKeys.ownNames(settings).fetches();
        settings = next;
        OwnNames own = NameKeys.ownNames(next);
        protocol.announce(own, this::changed);
        if (own.fetches() || wasInUse) {
            changed();
        }
    }

    private void changed() {
        worker.execute(() -> timer.runBy(Math.max(Worker.nowMs(), refreshedMs + REFRESH_GAP_MS)));
    }

    private void refresh() {
        refreshedMs = Worker.nowMs();
        Directory directory = protocol.snapshot(NodeSnapshot.DIRECTORY).join().directory(settings.get(NameKeys.SUFFIX));
        protocol.labelLog(directory.labels());
        warnOf(directory.conflicts());
        write(NameKeys.HOSTS_FILE, () -> NameFiles.hosts(directory));
        write(NameKeys.RESOLV_FILE, () -> files.resolver(directory));
        write(NameKeys.SERVICES_FILE, () -> NameFiles.services(directory));
    }

    private void warnOf(Set<Directory.Conflict> conflicts) {
        reported.retainAll(conflicts);
        for (Directory.Conflict conflict : conflicts) {
            if (!reported.contains(conflict) && warnings.trySpend(refreshedMs)) {
                reported.add(conflict);
                LOG.warning("%s and %s both announce the name %s, and here the first has it; change names.host on one"
                        .formatted(conflict.winner(), conflict.loser(), conflict.name()));
            }
        }
    }

    private void write(Setting<Optional<Path>> key, Supplier<List<String>> lines) {
        Path path = settings.get(key).orElse(null);
        if (path == null) {
            return;
        }
        try {
            SharedFile file = new SharedFile(path);
            if (refreshedMs < learntMs && !written.contains(path) && file.hasBlock()) {
                timer.runBy(learntMs);
                return;
            }
            file.write(lines.get());
            written.add(path);
            obstacles.remove(path);
        } catch (IOException e) {
            String obstacle = e instanceof NoSuchFileException
                    ? "its directory does not exist"
                    : e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
            if (!obstacle.equals(obstacles.put(path, obstacle))) {
                LOG.warning(
                        "%s: cannot write %s (%s); it will be tried again. The systemd service may write to /run/pdolsr"
                                .formatted(key.key(), path, obstacle));
            }
            timer.runBy(refreshedMs + RETRY_MS);
        }
    }
}
