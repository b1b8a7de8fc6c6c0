import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;

/**
 * Runs Neo4j from the home folder given as the argument. SIGTERM stops it and keeps the data. When
 * standard input closes, as it does when the parent dies, it ends at once.
 */
public final class Launcher {
    public static void main(String[] arguments) throws IOException {
        Path home = Path.of(arguments[0]);
        System.setOut(System.err);
        new Thread(Launcher::endWithParent).start();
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

    private static void endWithParent() {
        try {
            System.in.readAllBytes();
        } catch (IOException unreadable) {
            unreadable.printStackTrace();
        }
        Runtime.getRuntime().halt(0);
    }
}
