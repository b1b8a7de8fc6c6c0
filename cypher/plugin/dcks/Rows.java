package dcks;

import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** The columns that the procedures yield. Python fills them by name. */
public final class Rows {
    public static class Member {
        public Node node;
        public long rank;
        public long degree;
        public boolean cutNode;
        public String verdict;

        Member(Map<String, Object> row, Transaction transaction) {
            node = transaction.getNodeByElementId((String) row.get("node"));
            rank = (Long) row.get("rank");
            degree = (Long) row.get("degree");
            cutNode = (Boolean) row.get("cutNode");
            verdict = (String) row.get("verdict");
        }
    }

    public static class Group {
        public long k;
        public long edgeCount;
        public double weight;
        public double density;
        public double upperBound;
        public boolean optimal;
        public String verdict;
        public long computeMillis;
        public List<String> notes;
    }

    public static class Size extends Group {
        public double edgeShare;
        public boolean dropsAfter;
    }

    public static class Stats extends Group {
        public long rank;
        public Map<String, Object> scores;
        public Double guarantee;
        public Map<String, Object> graph;
    }

    public static class Written extends Stats {
        public long nodeLabelsWritten;
        public List<String> joined;
        public List<String> left;
    }

    public static class Cleared {
        public long nodeLabelsRemoved;
    }

    private Rows() {}
}
