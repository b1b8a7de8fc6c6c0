package dcks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** What dcks_neo4j/database/server/plugin.py recorded in this jar when it was built. */
final class Build {
    private static final Map<String, String> RECORD = read();

    static final String VERSION = RECORD.getOrDefault("version", "unknown");
    static final String PYTHON = RECORD.getOrDefault("python", "python3");
    /** The folder of the compiled solver, or null if Python finds it unaided. */
    static final String KERNELS = RECORD.get("kernels");

    @SuppressWarnings("unchecked")
    private static Map<String, String> read() {
        try (InputStream record = Build.class.getResourceAsStream("build.json")) {
            return record == null ? Map.of() : Json.MAPPER.readValue(record, Map.class);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private Build() {}
}
