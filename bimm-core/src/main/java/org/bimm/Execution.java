package org.bimm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How work is run: on how many threads, and who hears of its progress. No result depends on it. A task may run further
 * tasks on the same execution, and those get whichever of its threads would otherwise be idle.
 */
public final class Execution {
    private static final int MAX_THREADS = 1024;

    private final int threads;
    private final Progress progress;

    /** One permit for each thread that may still be started. */
    private final Semaphore spare;

    /** The batches under way. Only the latest reports its progress. */
    private final Deque<Batch> running = new ArrayDeque<>();

    private Execution(int threads, Progress progress) {
        this(threads, progress, new Semaphore(threads - 1));
    }

    private Execution(int threads, Progress progress, Semaphore spare) {
        this.spare = spare;
        this.threads = threads;
        this.progress = progress;
    }

    /** Runs on the calling thread alone. */
    public static Execution serial() {
        return new Execution(1, Progress.NONE);
    }

    /** Runs on one thread per processor. */
    public static Execution parallel() {
        return onThreads(Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors()));
    }

    /** Runs on up to this many threads, the calling one included. */
    public static Execution onThreads(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InvalidInputException(
                    "`threads` is " + threads + ": use a number from 1 to " + MAX_THREADS + ".");
        }
        return new Execution(threads, Progress.NONE);
    }

    /** Returns a copy that shares these threads, and reports to this listener. */
    public Execution withProgress(Progress listener) {
        return new Execution(threads, listener, spare);
    }

    /** Returns a copy that runs on the calling thread, and reports its progress as this one does. */
    public Execution alone() {
        return new Execution(1, progress);
    }

    /** Returns the largest number of threads used. */
    public int threads() {
        return threads;
    }

    /**
     * Runs tasks 0 to {@code tasks - 1} in any order and waits for them. Each thread asks {@code workers} once for its
     * own worker, which may therefore keep buffers. After a failure no new task starts, and the failure of the
     * lowest-numbered task is rethrown, so that errors do not depend on the thread count either.
     */
    public void run(String stage, int tasks, Supplier<IntConsumer> workers) {
        Batch batch = new Batch(stage, tasks, workers);
        synchronized (running) {
            running.addLast(batch);
        }
        batch.work();
        batch.awaitHelpers();
        synchronized (running) {
            running.remove(batch);
        }
        batch.rethrow();
    }

    private final class Batch {
        private final String stage;
        private final int tasks;
        private final Supplier<IntConsumer> workers;
        private final List<Thread> helpers = new ArrayList<>();
        private int helping;
        private boolean lent;
        private int next;
        private int done;
        private int failedTask = Integer.MAX_VALUE;
        private @Nullable Throwable failure;

        Batch(String stage, int tasks, Supplier<IntConsumer> workers) {
            this.stage = stage;
            this.tasks = tasks;
            this.workers = workers;
        }

        void work() {
            int task = -1;
            try {
                startHelpers();
                IntConsumer worker = workers.get();
                while ((task = take()) < tasks) {
                    worker.accept(task);
                    finish();
                }
            } catch (RuntimeException | Error e) {
                fail(task, e);
            }
        }

        /**
         * Waits for the helpers, and meanwhile lets another thread run in this one's place. It then takes the place of its last helper.
         * Waiting for any other place could deadlock, since the caller may hold a lock that the threads in them need.
         */
        void awaitHelpers() {
            lendPlace();
            try {
                for (Thread helper : helpers) {
                    helper.join();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                fail(-1, new CancellationException("Interrupted during " + stage));
                helpers.forEach(Thread::interrupt);
            }
        }

        private synchronized void lendPlace() {
            lent = helping > 0;
            if (lent) {
                spare.release();
            }
        }

        private synchronized void stopHelping() {
            helping--;
            if (helping > 0 || !lent) {
                spare.release();
            }
        }

        private synchronized void startHelpers() {
            while (failure == null && helpers.size() + 1 < Math.min(threads, tasks - next) && spare.tryAcquire()) {
                Thread helper = new Thread(
                        () -> {
                            work();
                            stopHelping();
                        },
                        "bimm-worker-" + (helpers.size() + 1));
                helper.setDaemon(true);
                helpers.add(helper);
                helper.start();
                helping++;
            }
        }

        private synchronized int take() {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("Interrupted during " + stage);
            }
            startHelpers();
            return failure == null ? next++ : tasks;
        }

        private void finish() {
            synchronized (running) {
                done++;
                if (equals(running.peekLast())) {
                    progress.update(stage, done, tasks);
                }
            }
        }

        synchronized void fail(int task, Throwable cause) {
            if (task < failedTask) {
                failedTask = task;
                failure = cause;
            }
        }

        synchronized void rethrow() {
            if (failure instanceof RuntimeException e) {
                throw e;
            }
            if (failure instanceof Error e) {
                throw e;
            }
        }
    }
}
