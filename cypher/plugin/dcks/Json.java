package dcks;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.neo4j.graphdb.Node;

/** Carries one call's values to Python and back, with the Jackson that Neo4j ships. */
final class Json {
    static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .enable(DeserializationFeature.USE_LONG_FOR_INTS)
            // A later package may send columns that this jar does not have.
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private static final String HELD = "$held";
    private static final int SHORTEST_PACKED = 1024;

    /** Set when a row with a packed list is written. */
    boolean packed;

    // Dates, points, nodes and the like have no JSON form. One that Python may send back as a
    // parameter is kept here, and Python gets a ticket: its index. Any other is sent as text.
    private final List<Object> held = new ArrayList<>();

    /** Reads a column that holds a date and time, which Python sends as text, or a step number. */
    static final class Moment extends JsonDeserializer<Object> {
        @Override
        public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
            Object value = context.readValue(in, Object.class);
            return value instanceof String text ? ZonedDateTime.parse(text) : value;
        }
    }

    static <T> Function<Object, T> into(Class<T> type) {
        return value -> MAPPER.convertValue(value, type);
    }

    /** Writes a row. Long lists of integers, which make up a pull, go as bytes and not as digits. */
    int writeRow(JsonGenerator out, List<Object> cells) throws IOException {
        int count = 1;
        out.writeStartArray();
        for (Object cell : cells) {
            byte[] bytes = cell instanceof List<?> list && list.size() >= SHORTEST_PACKED ? pack(list) : null;
            if (bytes == null) {
                count += write(out, cell, false);
            } else {
                out.writeStartObject();
                out.writeBinaryField("$longs", bytes);
                out.writeEndObject();
                count += bytes.length / Long.BYTES;
                packed = true;
            }
        }
        out.writeEndArray();
        return count;
    }

    /** Null unless every item is an integer. */
    private static byte[] pack(List<?> list) {
        ByteBuffer buffer = ByteBuffer.allocate(Long.BYTES * list.size()).order(ByteOrder.nativeOrder());
        for (Object item : list) {
            if (!(item instanceof Long number)) {
                return null;
            }
            buffer.putLong(number);
        }
        return buffer.array();
    }

    /** Writes any Cypher value, and returns how many single values it holds. */
    int write(JsonGenerator out, Object value, boolean returnable) throws IOException {
        if (value instanceof Long number) {
            out.writeNumber(number.longValue());
        } else if (value instanceof Double number) {
            out.writeNumber(number.doubleValue());
        } else if (value instanceof Float number) {
            out.writeNumber(number.doubleValue());
        } else if (value instanceof String text) {
            out.writeString(text);
        } else if (value == null || value instanceof Boolean || value instanceof Number || value instanceof Character) {
            out.writePOJO(value);
        } else if (value instanceof List<?> list) {
            int count = 1;
            out.writeStartArray();
            for (Object item : list) {
                count += write(out, item, returnable);
            }
            out.writeEndArray();
            return count;
        } else if (value instanceof Map<?, ?> map) {
            int count = 1;
            out.writeStartObject();
            for (var entry : map.entrySet()) {
                out.writeFieldName((String) entry.getKey());
                count += write(out, entry.getValue(), returnable);
            }
            out.writeEndObject();
            return count;
        } else if (value.getClass().isArray() && !(value instanceof byte[])) {
            return write(out, listOf(value), returnable);
        } else if (returnable) {
            out.writePOJO(ticket(value));
        } else {
            out.writeString(value.toString());
        }
        return 1;
    }

    /** Swaps the tickets in a value from Python for what they stand for. */
    Object redeem(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(this::redeem).toList();
        }
        if (value instanceof Map<?, ?> map) {
            if (map.get(HELD) instanceof Long index && index >= 0 && index < held.size()) {
                return held.get(index.intValue());
            }
            Map<Object, Object> redeemed = new HashMap<>();
            map.forEach((key, item) -> redeemed.put(key, redeem(item)));
            return redeemed;
        }
        return value;
    }

    private Map<String, Object> ticket(Object value) {
        held.add(value);
        return value instanceof Node node
                ? Map.of(HELD, held.size() - 1, "$node", node.getElementId())
                : Map.of(HELD, held.size() - 1, "text", value.toString());
    }

    private static List<Object> listOf(Object array) {
        List<Object> list = new ArrayList<>();
        for (int index = 0; index < Array.getLength(array); index++) {
            list.add(Array.get(array, index));
        }
        return list;
    }
}
