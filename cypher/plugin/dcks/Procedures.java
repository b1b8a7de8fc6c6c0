package dcks;

import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/**
 * The procedures' signatures. What they do is written in Python, in dcks_neo4j/procedures.
 *
 * <p>A call takes one map. The signatures are wider only so that a call in the manner of GDS, with
 * a graph's name and then a map, is told what to write instead of getting a type error.
 */
public class Procedures {
    private static final String FIRST = "configuration";
    private static final String SECOND = "unused";

    @Context public Transaction transaction;
    @Context public TerminationGuard guard;
    @Context public Log log;

    @Procedure(name = "dcks.stream", mode = Mode.READ)
    @Description("Finds the densest connected groups, and returns their members.")
    public Stream<Rows.Member> stream(
            @Name(value = FIRST, defaultValue = "{}") Object first,
            @Name(value = SECOND, defaultValue = "null") Object second) {
        return call("stream", Mode.READ, configuration(first, second)).map(this::member);
    }

    @Procedure(name = "dcks.stats", mode = Mode.READ)
    @Description("Finds the densest connected groups, and returns their figures.")
    public Stream<Rows.Stats> stats(
            @Name(value = FIRST, defaultValue = "{}") Object first,
            @Name(value = SECOND, defaultValue = "null") Object second) {
        return call("stats", Mode.READ, configuration(first, second)).map(Json.into(Rows.Stats.class));
    }

    @Procedure(name = "dcks.profile", mode = Mode.READ)
    @Description("Returns the density of the densest connected group for each of several sizes k.")
    public Stream<Rows.Size> profile(
            @Name(FIRST) Object first, @Name(value = SECOND, defaultValue = "null") Object second) {
        return call("profile", Mode.READ, configuration(first, second)).map(Json.into(Rows.Size.class));
    }

    @Procedure(name = "dcks.write", mode = Mode.WRITE, eager = true)
    @Description("Finds the densest connected groups, and labels their members.")
    public Stream<Rows.Written> write(
            @Name(FIRST) Object first, @Name(value = SECOND, defaultValue = "null") Object second) {
        return call("write", Mode.WRITE, configuration(first, second)).map(Json.into(Rows.Written.class));
    }

    @Procedure(name = "dcks.clear", mode = Mode.WRITE, eager = true)
    @Description("Removes what dcks.write stored under a label.")
    public Stream<Rows.Cleared> clear(@Name(FIRST) Map<String, Object> configuration) {
        return call("clear", Mode.WRITE, configuration).map(Json.into(Rows.Cleared.class));
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> configuration(Object first, Object second) {
        if (first instanceof String name) {
            return Map.of("graphName", name);
        }
        // Cypher lets a node or a relationship stand for the map of its properties.
        Object given = first instanceof Entity entity ? entity.getAllProperties() : first;
        if (second != null || !(given == null || given instanceof Map)) {
            throw new Failure("Give one map, as in {nodeLabels: ['Account'], k: 25}.");
        }
        return (Map<String, Object>) given;
    }

    private Rows.Member member(Map<String, Object> row) {
        Rows.Member member = Json.into(Rows.Member.class).apply(row);
        member.node = transaction.getNodeByElementId((String) row.get("node"));
        return member;
    }

    private Stream<Map<String, Object>> call(String name, Mode mode, Map<String, Object> configuration) {
        Relay relay = new Relay(transaction, guard, mode == Mode.WRITE);
        return Pool.use(guard::check, log, child -> relay.call(child, name, configuration))
                .rowsOrThrow()
                .stream();
    }
}
