package dcks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.neo4j.logging.Log;

/** One Python process, spoken to in lines of JSON. It ends by itself when the server does. */
final class Child {
    static final long POLL_MILLIS = 20;

    // Not raised for a new column or key. See dcks_neo4j/procedures/protocol.py.
    private static final long PROTOCOL = 3;
    private static final long GREETING_SECONDS = 120;
    // Read once from the server's environment, so that nothing in a call can choose the program.
    private static final String PYTHON = Pool.setting("DCKS_PYTHON", Build.PYTHON);
    private static final String CURE = "An administrator must install dcks-neo4j " + Build.VERSION + " or later"
            + " in the Python that the plugin runs, '" + PYTHON + "'. To use another Python, run its"
            + " `dcks plugin install NEO4J_HOME` or set DCKS_PYTHON in Neo4j's environment, and restart Neo4j.";
    // A line never holds a line break, so this cannot be a message.
    private static final String END = "\n";

    interface Fields {
        void write(JsonGenerator out) throws IOException;
    }

    /** The process is gone, or has said something that is not a message. */
    static final class Lost extends Exception {
        Lost(String message) {
            super(message);
        }
    }

    private final Process process;
    private final JsonGenerator out;
    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    private final Thread complaints;
    private volatile String lastComplaint = "";

    Child(Log log) {
        var builder = new ProcessBuilder(PYTHON, "-P", "-m", "dcks_neo4j.procedures");
        builder.environment().keySet().removeIf(name -> name.startsWith("NEO4J_"));
        if (Build.KERNELS != null) {
            builder.environment().putIfAbsent("NUMBA_CACHE_DIR", Build.KERNELS);
        }
        try {
            process = builder.start();
            out = Json.MAPPER.createGenerator(new BufferedOutputStream(process.getOutputStream(), 1 << 16));
        } catch (IOException error) {
            throw new Failure("dcks could not start Python: " + error.getMessage() + ". " + CURE);
        }
        out.setRootValueSeparator(null);
        follow(process.inputReader(UTF_8), lines::add, () -> lines.add(END));
        complaints = follow(process.errorReader(UTF_8), line -> complain(line, log), () -> {});
    }

    /** Makes sure that the process is alive, and that its package can serve this jar. */
    void greet(Runnable check) throws InterruptedException {
        Runnable patience = Pool.within(GREETING_SECONDS, "Python did not answer. " + CURE);
        Map<String, Object> answer;
        try {
            send(out -> {
                out.writeNumberField("protocol", PROTOCOL);
                out.writeStringField("version", Build.VERSION);
            });
            answer = receive(() -> {
                check.run();
                patience.run();
            });
        } catch (Lost lost) {
            throw new Failure("The Python side of dcks did not start: " + lost.getMessage() + ". " + CURE);
        }
        if (!Long.valueOf(PROTOCOL).equals(answer.get("protocol"))) {
            throw new Failure("The Python package dcks-neo4j " + answer.get("version")
                    + " is too old for the plugin " + Build.VERSION + ". " + CURE);
        }
        lastComplaint = "";
    }

    void send(Fields fields) throws Lost, InterruptedException {
        try {
            out.writeStartObject();
            fields.write(out);
            out.writeEndObject();
            out.writeRaw('\n');
            out.flush();
        } catch (IOException closed) {
            throw ended();
        }
    }

    /** Waits for the next message, running {@code check} all the while. */
    @SuppressWarnings("unchecked")
    Map<String, Object> receive(Runnable check) throws Lost, InterruptedException {
        String line;
        while ((line = lines.poll(POLL_MILLIS, MILLISECONDS)) == null) {
            check.run();
        }
        if (line.equals(END)) {
            throw ended();
        }
        try {
            return Json.MAPPER.readValue(line, Map.class);
        } catch (IOException garbled) {
            throw new Lost("it printed '" + line + "'");
        }
    }

    void kill() {
        // DCKS_PYTHON may be a script that starts the real one.
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    private Lost ended() throws InterruptedException {
        String how = process.waitFor(1, SECONDS) ? "it ended with status " + process.exitValue() : "it hung up";
        complaints.join(SECONDS.toMillis(1));
        return new Lost(lastComplaint.isEmpty() ? how : how + " after saying '" + lastComplaint + "'");
    }

    private void complain(String line, Log log) {
        lastComplaint = line;
        log.warn("dcks: %s", line);
    }

    private static Thread follow(BufferedReader reader, Consumer<String> onLine, Runnable onEnd) {
        Runnable reading = () -> {
            try (reader) {
                for (String line; (line = reader.readLine()) != null; ) {
                    onLine.accept(line);
                }
            } catch (IOException closed) {
                // The process was killed, which is an end like any other.
            } finally {
                onEnd.run();
            }
        };
        Thread thread = new Thread(reading, "dcks-python-reader");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
