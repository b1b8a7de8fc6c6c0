package dcks;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Node;

/**
 * The columns that the procedures yield. dcks_neo4j/procedures/rows.py fills them by name.
 *
 * <p>Callers may read columns by position, so a new one goes at the end. That rules out a shared
 * superclass, whose columns Neo4j would put after those of every subclass.
 */
public final class Rows {
    public static class Member {
        @JsonIgnore public Node node;
        public long rank, degree;
        public boolean cutNode;
        public String verdict, name, label;
        public long graphDegree, k, edgeCount;
        public double expectedEdges, insideShare;
        public String objective;
        public double objectiveValue;
        public String boundCovers;
        public List<Map<String, Object>> shared;
        public List<String> notes;
        public Double surprise, rankScore;
        public boolean complete;
        @JsonDeserialize(using = Json.Moment.class) public Object start, end, since, until;
    }

    public static class Size {
        public double edgeShare;
        public boolean dropsAfter;
        public long k, edgeCount;
        public double weight, density, upperBound;
        public boolean optimal;
        public String verdict;
        public long computeMillis;
        public List<String> notes;
        public double expectedEdges, insideShare;
        public String objective;
        public double objectiveValue;
        public String boundCovers;
        public Double surprise, rankScore;
        @JsonDeserialize(using = Json.Moment.class) public Object start, end, since, until;
    }

    public static class Stats {
        public long rank;
        public Map<String, Object> scores;
        public Double guarantee;
        public Map<String, Object> graph;
        public long k, edgeCount;
        public double weight, density, upperBound;
        public boolean optimal;
        public String verdict;
        public long computeMillis;
        public List<String> notes;
        public double expectedEdges, insideShare;
        public String objective;
        public double objectiveValue;
        public String boundCovers;
        public List<Map<String, Object>> members, shared;
        public Double surprise, rankScore;
        public boolean complete;
        public long ungrouped;
        @JsonDeserialize(using = Json.Moment.class) public Object start, end, since, until;
    }

    public static class Written {
        public long nodeLabelsWritten;
        public List<String> joined, left;
        public long rank;
        public Map<String, Object> scores;
        public Double guarantee;
        public Map<String, Object> graph;
        public long k, edgeCount;
        public double weight, density, upperBound;
        public boolean optimal;
        public String verdict;
        public long computeMillis;
        public List<String> notes;
        public double expectedEdges, insideShare;
        public String objective;
        public double objectiveValue;
        public String boundCovers;
        public List<Map<String, Object>> members, shared;
        public Long groupNumber;
        public String groupStatus;
        public List<Map<String, Object>> groups;
        public Double surprise, rankScore;
        public boolean complete;
        public long ungrouped;
        @JsonDeserialize(using = Json.Moment.class) public Object start, end, since, until;
    }

    public static class Cleared {
        public long nodeLabelsRemoved;
    }

    private Rows() {}
}
