package dcks;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.QueryExecutionType.QueryType;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * One call: hands the configuration to Python, and runs the statements that come back in the
 * caller's transaction. dcks_neo4j/procedures/relay.py describes the messages.
 */
final class Relay {
    private static final int VALUES_PER_BATCH = 20_000;
    private static final String WRITE_REFUSED = "Neo.ClientError.Statement.AccessMode";

    /** A call's rows or its error. Either way, the process can take another call. */
    record Outcome(List<Map<String, Object>> rows, String error) {
        List<Map<String, Object>> rowsOrThrow() {
            if (error != null) {
                throw Failure.fromPython(error);
            }
            return rows;
        }
    }

    private final Transaction transaction;
    private final boolean mayWrite;
    private final Json json = new Json();
    private Runnable check;
    private Result result;

    Relay(Transaction transaction, TerminationGuard guard, boolean mayWrite) {
        this.transaction = transaction;
        this.check = guard::check;
        this.mayWrite = mayWrite;
    }

    @SuppressWarnings("unchecked")
    Outcome call(Child child, String procedure, Map<String, Object> configuration)
            throws Child.Lost, InterruptedException {
        child.send(out -> {
            out.writeStringField("procedure", procedure);
            out.writeFieldName("configuration");
            json.write(out, configuration, true);
        });
        try {
            while (true) {
                Map<String, Object> request = child.receive(check);
                if (request.get("do").equals("finish")) {
                    return new Outcome((List<Map<String, Object>>) request.get("rows"), (String) request.get("error"));
                }
                child.send(out -> answer(request, out));
            }
        } finally {
            closeResult();
        }
    }

    @SuppressWarnings("unchecked")
    private void answer(Map<String, Object> request, JsonGenerator out) throws IOException {
        var statement = (String) request.get("statement");
        var parameters = (Map<String, Object>) json.redeem(request.get("parameters"));
        try {
            if (request.get("do").equals("more")) {
                writeBatch(out);
                return;
            }
            closeResult();
            // Neo4j keeps a READ procedure from writing. In a WRITE procedure, a statement that is
            // not meant to write, such as the user's query, is first checked with EXPLAIN.
            boolean explainOnly = request.get("do").equals("columns");
            if (explainOnly || mayWrite && !Boolean.TRUE.equals(request.get("write"))) {
                try (Result plan = transaction.execute("EXPLAIN " + statement, parameters)) {
                    if (plan.getQueryExecutionType().queryType() != QueryType.READ_ONLY) {
                        writeError(out, WRITE_REFUSED, "The statement could change the database.");
                        return;
                    }
                    out.writePOJOField("columns", plan.columns());
                }
            }
            if (!explainOnly) {
                result = transaction.execute(statement, parameters);
                writeBatch(out);
            }
        } catch (QueryExecutionException error) {
            String code = error.getStatusCode();
            if (code.startsWith("Neo.TransientError.") || code.startsWith("Neo.ClientError.Transaction.")) {
                throw Failure.keepingStatus(error);
            }
            // The failure has ended the transaction, but Python can still say what it means.
            check = Pool.within(2, error.getMessage());
            writeError(out, code, error.getMessage());
        }
    }

    private void writeBatch(JsonGenerator out) throws IOException {
        List<String> columns = result.columns();
        int values = 0;
        json.packed = false;
        out.writeArrayFieldStart("rows");
        try {
            while (values < VALUES_PER_BATCH && result.hasNext()) {
                Map<String, Object> row = result.next();
                values += json.writeRow(out, columns.stream().map(row::get).toList());
            }
        } finally {
            out.writeEndArray();
        }
        out.writeBooleanField("packed", json.packed);
        // Not hasNext(), which would keep Python waiting while the next row is computed.
        out.writeBooleanField("more", values >= VALUES_PER_BATCH);
    }

    private static void writeError(JsonGenerator out, String code, String message) throws IOException {
        out.writeStringField("code", code);
        out.writeStringField("message", message);
    }

    private void closeResult() {
        if (result != null) {
            Result open = result;
            result = null;
            open.close();
        }
    }
}
