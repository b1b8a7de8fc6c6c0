package dcks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Deque;
import java.util.Locale;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import org.neo4j.logging.Log;

/** Keeps a bounded number of warm Python processes, and lends each to one call at a time. */
final class Pool {
    private static final Deque<Child> IDLE = new ConcurrentLinkedDeque<>();
    private static final ThreadLocal<Boolean> IN_CALL = ThreadLocal.withInitial(() -> false);
    private static Semaphore places;

    interface Work<T> {
        T with(Child child) throws Child.Lost, InterruptedException;
    }

    /** Runs work with a child. If the work throws, the child is killed, whatever it was doing. */
    static <T> T use(Runnable check, Log log, Work<T> work) {
        if (IN_CALL.get()) {
            throw new Failure("The query of a dcks procedure cannot call a dcks procedure.");
        }
        IN_CALL.set(true);
        try {
            takePlace(check);
            try {
                return lend(greeted(check, log), work);
            } finally {
                places().release();
            }
        } catch (Child.Lost lost) {
            throw new Failure("The Python process of dcks was lost during the call: " + lost.getMessage()
                    + ". It may have run out of memory. The next call gets a new one.");
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new Failure("The call was interrupted.");
        } finally {
            IN_CALL.remove();
        }
    }

    /** An administrator's setting: DCKS_PYTHON, say, in the environment, or -Ddcks.python. */
    static String setting(String variable, String fallback) {
        String property = variable.toLowerCase(Locale.ROOT).replaceFirst("_", ".");
        String value = System.getProperty(property, System.getenv(variable));
        return value == null || value.isEmpty() ? fallback : value;
    }

    /** A check that fails with this message once the time is up. */
    static Runnable within(long seconds, String message) {
        long started = System.nanoTime();
        return () -> {
            if (System.nanoTime() - started > SECONDS.toNanos(seconds)) {
                throw new Failure(message);
            }
        };
    }

    private static void takePlace(Runnable check) throws InterruptedException {
        // Bounded, because the busy calls may be waiting for a lock that this caller holds, and
        // Neo4j cannot see that deadlock.
        int seconds = positive("DCKS_WAIT_SECONDS", "300");
        Runnable patience = within(seconds, "All the Python processes of dcks were busy for " + seconds
                + " seconds. Try again, or have an administrator raise DCKS_MAX_PROCESSES.");
        while (!places().tryAcquire(Child.POLL_MILLIS, MILLISECONDS)) {
            check.run();
            patience.run();
        }
    }

    private static Child greeted(Runnable check, Log log) throws InterruptedException {
        while (true) {
            Child warm = IDLE.pollFirst();
            Child child = warm != null ? warm : new Child(log);
            try {
                child.greet(check);
                return child;
            } catch (RuntimeException | InterruptedException error) {
                child.kill();
                // A warm process may have died, or have ended because its package was replaced.
                boolean tryAnother = warm != null && error instanceof Failure;
                if (!tryAnother) {
                    throw error;
                }
            }
        }
    }

    private static <T> T lend(Child child, Work<T> work) throws Child.Lost, InterruptedException {
        try {
            T result = work.with(child);
            IDLE.addFirst(child);
            return result;
        } catch (Throwable error) {
            child.kill();
            throw error;
        }
    }

    private static synchronized Semaphore places() {
        if (places == null) {
            places = new Semaphore(positive("DCKS_MAX_PROCESSES", "4"), true);
        }
        return places;
    }

    private static int positive(String variable, String fallback) {
        String text = setting(variable, fallback);
        if (!text.matches("[1-9][0-9]{0,8}")) {
            throw new Failure(variable + " must be a positive integer, not '" + text + "'.");
        }
        return Integer.parseInt(text);
    }

    private Pool() {}
}
