package org.pdolsr.measure.internal.radio;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.pdolsr.kernel.KernelException;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RadioReadings;
import org.pdolsr.kernel.Station;
import org.pdolsr.kernel.Survey;
import org.pdolsr.measure.Airtime;
import org.pdolsr.measure.AirtimeModel;

/** Reads one radio through nl80211, and takes airtime from the best source that works at the moment. */
public final class RadioMeter implements Closeable {
    /**
     * The meter's clock and timeout.
     *
     * @param patienceMs how long a reading waits for the driver before it falls back to the interface's counters
     */
    public record Timing(LongSupplier clockMs, long patienceMs) {}

    /**
     * One interval's findings.
     *
     * @param notes why each better source was passed over
     */
    public record Reading(
            AirtimeSource source, Airtime airtime, List<String> notes, List<StationMeter.Observation> observations) {}

    private record Answers(int frequencyMhz, Answer<Survey> surveys, Answer<Station> stations, long atMs) {}

    /** A list, or the driver's reason for giving none. */
    private record Answer<T>(List<T> items, @Nullable String refusal) {}

    private interface Question<T> {
        List<T> ask(int linkIndex) throws IOException;
    }

    /** A thread of its own, so that a driver that hangs holds up nothing else. */
    private final ExecutorService asker = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "nl80211");
        thread.setDaemon(true);
        return thread;
    });

    private final SurveyMeter surveys = new SurveyMeter();
    private final StationMeter stations;
    private final RadioReadings readings;
    private final Runnable release;
    private final Timing timing;
    private final int linkIndex;
    private final Optional<String> driver;
    private @Nullable Future<Answers> pending;
    private long answeredMs;
    private long listedMs;

    /** {@code release} runs once this meter is closed and its last question is answered. */
    public RadioMeter(
            RadioReadings readings,
            Runnable release,
            int linkIndex,
            Optional<String> driver,
            AirtimeModel model,
            Timing timing) {
        this.readings = readings;
        this.release = release;
        this.linkIndex = linkIndex;
        this.driver = driver;
        this.timing = timing;
        stations = new StationMeter(model, driver.orElse(""));
        answeredMs = timing.clockMs().getAsLong();
    }

    public Set<MacAddress> stations() {
        return stations.stations();
    }

    /**
     * Reads one interval. {@code fromCounters} is the estimate from the interface's counters, which is used if the
     * radio gives nothing better.
     */
    public Reading read(Airtime fromCounters) {
        if (driver.filter(name -> name.startsWith("brcmf")).isPresent()) {
            return onCounters(fromCounters, "brcmfmac leaves the channel for a survey, and has no figures per station");
        }
        Future<Answers> answers = pending == null ? asker.submit(this::ask) : pending;
        pending = null;
        try {
            return interpret(answers.get(timing.patienceMs(), TimeUnit.MILLISECONDS), fromCounters);
        } catch (TimeoutException e) {
            pending = answers;
            return onCounters(fromCounters, "the driver is slow to answer");
        } catch (ExecutionException e) {
            return onCounters(
                    fromCounters, String.valueOf(requireNonNull(e.getCause()).getMessage()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return onCounters(fromCounters, "interrupted");
        }
    }

    private static Reading onCounters(Airtime airtime, String why) {
        return new Reading(AirtimeSource.COUNTERS, airtime, List.of("no figures from the radio: " + why), List.of());
    }

    private Answers ask() throws IOException {
        int frequencyMhz = readings.radio(linkIndex).map(Radio::frequencyMhz).orElse(0);
        Answer<Survey> survey = driver.isPresent()
                ? answer(readings::surveys)
                : new Answer<>(List.of(), "sysfs does not name the driver, so it may be one that must not be asked");
        return new Answers(
                frequencyMhz,
                survey,
                answer(readings::stations),
                timing.clockMs().getAsLong());
    }

    private <T> Answer<T> answer(Question<T> question) {
        try {
            return new Answer<>(question.ask(linkIndex), null);
        } catch (IOException e) {
            boolean unsupported = e instanceof KernelException refusal && refusal.errno() == KernelException.EOPNOTSUPP;
            return new Answer<>(List.of(), unsupported ? "the driver offers none" : String.valueOf(e.getMessage()));
        }
    }

    private Reading interpret(Answers answers, Airtime fromCounters) {
        long elapsedMs = Math.max(1, answers.atMs() - answeredMs);
        answeredMs = answers.atMs();
        Optional<Airtime> surveyed = surveys.update(answers.surveys().items(), answers.frequencyMhz(), elapsedMs);
        // A refusal says nothing about who is in range, so it must not read as the removal of every station.
        String refusal = answers.stations().refusal();
        StationMeter.Change change = refusal == null
                ? stations.update(answers.stations().items(), Math.max(1, answers.atMs() - listedMs))
                : new StationMeter.Change(Optional.empty(), List.of());
        listedMs = refusal == null ? answers.atMs() : listedMs;
        Airtime estimate = change.airtime().orElse(fromCounters);
        if (surveyed.isPresent()) {
            Airtime airtime = surveyed.get();
            double transmitPermille = airtime.transmitPermille() > 0
                    ? airtime.transmitPermille()
                    : Math.min(estimate.transmitPermille(), airtime.detectedPermille());
            return new Reading(
                    AirtimeSource.SURVEY,
                    new Airtime(transmitPermille, airtime.detectedPermille()),
                    List.of(),
                    change.observations());
        }
        List<String> notes = new ArrayList<>();
        notes.add("no survey: " + Objects.requireNonNullElse(answers.surveys().refusal(), surveys.obstacle()));
        if (change.airtime().isEmpty()) {
            notes.add("no station statistics: " + Objects.requireNonNullElse(refusal, "no station has any yet"));
        }
        AirtimeSource source = change.airtime().isPresent() ? AirtimeSource.STATIONS : AirtimeSource.COUNTERS;
        return new Reading(source, estimate, notes, change.observations());
    }

    @Override
    public void close() {
        asker.execute(release);
        asker.shutdown();
    }
}
