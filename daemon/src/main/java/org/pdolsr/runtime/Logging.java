package org.pdolsr.runtime;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.logging.ConsoleHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Sends java.util.logging to standard error, one line per record. */
final class Logging {
    /** Held here, because the log manager forgets the level of a logger that nobody holds. */
    private static final Logger OURS = Logger.getLogger("org.pdolsr");

    private Logging() {}

    static void start() {
        LogManager.getLogManager().reset();
        Handler handler = new ConsoleHandler();
        handler.setLevel(Level.ALL);
        handler.setFormatter(new LineFormatter());
        Logger.getLogger("").addHandler(handler);
        Logger.getLogger("").setLevel(Level.WARNING);
    }

    /** Takes a value of {@code log.level}. */
    static void setLevel(String name) {
        OURS.setLevel(name.equals("debug") ? Level.FINE : Level.parse(name.toUpperCase(Locale.ROOT)));
    }

    private static final class LineFormatter extends Formatter {
        @Override
        public String format(LogRecord record) {
            String level = switch (record.getLevel().getName()) {
                case "SEVERE" -> "error";
                case "WARNING" -> "warning";
                case "INFO" -> "info";
                default -> "debug";
            };
            StringWriter trace = new StringWriter();
            if (record.getThrown() != null) {
                record.getThrown().printStackTrace(new PrintWriter(trace));
            }
            return record.getInstant().truncatedTo(ChronoUnit.SECONDS) + " " + level + ": " + record.getMessage() + "\n"
                    + trace;
        }
    }
}
