package dcks;

import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The procedures' signatures. What they do is written in Python, in dcks_neo4j/procedures. */
public class Procedures {
    @Context public Transaction transaction;
    @Context public TerminationGuard guard;
    @Context public Log log;

    @Procedure(name = "dcks.stream", mode = Mode.READ)
    @Description("Finds the densest connected group of k nodes, and returns its members.")
    public Stream<Rows.Member> stream(@Name("configuration") Map<String, Object> configuration) {
        return call("stream", Mode.READ, configuration).map(row -> new Rows.Member(row, transaction));
    }

    @Procedure(name = "dcks.stats", mode = Mode.READ)
    @Description("Finds the densest connected group of k nodes, and returns its figures.")
    public Stream<Rows.Stats> stats(@Name("configuration") Map<String, Object> configuration) {
        return call("stats", Mode.READ, configuration).map(Json.into(Rows.Stats.class));
    }

    @Procedure(name = "dcks.profile", mode = Mode.READ)
    @Description("Returns the density of the densest connected group for each of several sizes k.")
    public Stream<Rows.Size> profile(@Name("configuration") Map<String, Object> configuration) {
        return call("profile", Mode.READ, configuration).map(Json.into(Rows.Size.class));
    }

    @Procedure(name = "dcks.write", mode = Mode.WRITE, eager = true)
    @Description("Finds the densest connected group of k nodes, and labels its members.")
    public Stream<Rows.Written> write(@Name("configuration") Map<String, Object> configuration) {
        return call("write", Mode.WRITE, configuration).map(Json.into(Rows.Written.class));
    }

    @Procedure(name = "dcks.clear", mode = Mode.WRITE, eager = true)
    @Description("Removes what dcks.write stored under a label.")
    public Stream<Rows.Cleared> clear(@Name("configuration") Map<String, Object> configuration) {
        return call("clear", Mode.WRITE, configuration).map(Json.into(Rows.Cleared.class));
    }

    private Stream<Map<String, Object>> call(String name, Mode mode, Map<String, Object> configuration) {
        Relay relay = new Relay(transaction, guard, mode == Mode.WRITE);
        return Pool.use(guard::check, log, child -> relay.call(child, name, configuration))
                .rowsOrThrow()
                .stream();
    }
}
