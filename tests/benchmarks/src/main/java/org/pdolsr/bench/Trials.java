package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import org.pdolsr.bench.ns3.Contender;
import org.pdolsr.bench.ns3.Outcome;
import org.pdolsr.bench.ns3.Simulator;
import org.pdolsr.bench.ns3.World;

/** Runs each case of a scenario once per seed, on all cores. */
record Trials(String scenario, List<Long> seeds) {
    /** A contender, in the world that each seed makes. */
    record Case(Contender contender, LongFunction<World> world) {}

    /** A case's outcomes, in the order of the seeds. */
    record Series(String name, List<Outcome> outcomes) {
        Figures of(ToDoubleFunction<Outcome> figure) {
            return new Figures(outcomes.stream().map(figure::applyAsDouble).toList());
        }
    }

    List<Series> simulate(List<Contender> contenders, LongFunction<World> world)
            throws IOException, InterruptedException {
        return simulate(
                contenders.stream().map(contender -> new Case(contender, world)).toList());
    }

    List<Series> simulate(List<Case> cases) throws IOException, InterruptedException {
        Simulator simulator = Checkout.simulator();
        Progress progress = new Progress(scenario, cases.size() * seeds.size());
        List<Callable<Outcome>> runs = new ArrayList<>();
        for (long seed : seeds) {
            for (Case each : cases) {
                World world = each.world().apply(seed);
                runs.add(() -> simulator.run(world, each.contender(), () -> progress.advance(1.0 / world.endS())));
            }
        }
        List<Outcome> outcomes = onAllCores(runs);
        progress.end();
        List<Series> series = cases.stream()
                .map(each -> new Series(each.contender().name(), new ArrayList<>()))
                .toList();
        for (int run = 0; run < runs.size(); run++) {
            series.get(run % cases.size()).outcomes().add(outcomes.get(run));
        }
        return series;
    }

    static <T> List<T> onAllCores(List<Callable<T>> tasks) throws IOException, InterruptedException {
        return inParallel(Runtime.getRuntime().availableProcessors(), tasks);
    }

    static <T> List<T> inParallel(int threads, List<Callable<T>> tasks) throws IOException, InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(Math.max(1, threads));
        try {
            List<T> results = new ArrayList<>();
            for (Future<T> task : tasks.stream().map(pool::submit).toList()) {
                results.add(task.get());
            }
            return results;
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        } finally {
            pool.shutdownNow();
        }
    }

    /** The sentence that says how a table's figures were made. */
    String method() {
        return "Mean ± standard deviation over seeds " + seeds.get(0) + " to " + seeds.get(seeds.size() - 1) + ".";
    }
}
