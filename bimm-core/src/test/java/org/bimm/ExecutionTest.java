package org.bimm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.bimm.internal.Lazy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutionTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void everyTaskRunsOnceAndProgressCountsThem(int threads) {
        int[] runs = new int[50];
        List<Integer> heard = new ArrayList<>();
        Execution.onThreads(threads)
                .withProgress((stage, done, total) -> heard.add(done))
                .run("", runs.length, () -> task -> runs[task]++);
        assertThat(runs).containsOnly(1);
        assertThat(heard).isEqualTo(IntStream.rangeClosed(1, 50).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void theFirstFailureIsTheOneReported(int threads) {
        assertThatThrownBy(() -> Execution.onThreads(threads).run("", 50, () -> task -> {
                    if (task >= 7) {
                        throw new IllegalStateException("task " + task);
                    }
                }))
                .hasMessage("task 7");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void nestedTasksAllRunWithinTheLimitOfThreads(int threads) {
        Execution execution = Execution.onThreads(threads);
        AtomicInteger busy = new AtomicInteger();
        int[][] busyAt = new int[5][40];
        for (int round = 0; round < 20; round++) {
            execution.run(
                    "",
                    5,
                    () -> outer -> execution.run("", 40, () -> inner -> {
                        busyAt[outer][inner] = busy.incrementAndGet();
                        LockSupport.parkNanos(1_000);
                        busy.decrementAndGet();
                    }));
            assertThat(Arrays.stream(busyAt).flatMapToInt(Arrays::stream))
                    .allMatch(count -> count >= 1 && count <= threads);
        }
    }

    /** The tasks of the other callers wait for the lock, and can take every spare thread. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aCallerThatHoldsALockGetsBackFromItsTasks() {
        Execution shared = Execution.onThreads(3);
        AtomicInteger runs = new AtomicInteger();
        for (int round = 0; round < 100; round++) {
            Lazy<Integer> value = new Lazy<>(() -> {
                shared.run("", 6, () -> task -> LockSupport.parkNanos(100_000));
                return 1;
            });
            Execution.onThreads(8).run("", 8, () -> caller -> {
                LockSupport.parkNanos(100_000L * caller);
                shared.run("", caller == 0 ? 1 : 4, () -> task -> runs.addAndGet(value.get()));
            });
        }
        assertThat(runs).hasValue(100 * (1 + 7 * 4));
    }

    /** The inner tasks go on until one of them is on another thread than the one that began them. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aThreadThatFallsIdleJoinsTheTasksNestedInAnother(int nesting) {
        Execution execution = Execution.onThreads(2);
        CountDownLatch joined = new CountDownLatch(1);
        execution.run("", 2, () -> outer -> {
            Thread own = Thread.currentThread();
            execution.run("", outer == nesting ? 60_000 : 0, () -> inner -> {
                if (!Thread.currentThread().equals(own)) {
                    joined.countDown();
                } else if (joined.getCount() > 0) {
                    LockSupport.parkNanos(1_000_000);
                }
            });
        });
        assertThat(joined.getCount()).isZero();
    }
}
