import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;

/**
 * Runs Neo4j from the home folder given as the argument. SIGTERM stops it and keeps the data. When
 * standard input closes, as it does when the parent dies, it deletes the folder and ends.
 */
public final class Launcher {
    public static void main(String[] arguments) throws IOException {
        Path home = Path.of(arguments[0]);
        new Thread(() -> endWithParent(home)).start();
        try {
            var service = new DatabaseManagementServiceBuilder(home)
                    .loadPropertiesFromFile(home.resolve("neo4j.conf"))
                    .build();
            Runtime.getRuntime().addShutdownHook(new Thread(service::shutdown));
        } catch (Throwable failure) {
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                System.out.println(cause);
            }
            Runtime.getRuntime().halt(1);
        }
        Files.createFile(home.resolve("ready"));
    }

    private static void endWithParent(Path home) {
        try {
            System.in.readAllBytes();
            // The server is still running, and may add a file while the others are deleted.
            for (int attempt = 0; attempt < 10 && Files.exists(home); attempt++) {
                delete(home);
            }
        } catch (IOException unreadable) {
            unreadable.printStackTrace();
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void delete(Path folder) {
        try (var paths = Files.walk(folder)) {
            paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        } catch (IOException | RuntimeException changedMeanwhile) {
            // The next attempt sees what is left.
        }
    }
}
