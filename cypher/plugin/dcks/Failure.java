package dcks;

import org.neo4j.kernel.api.exceptions.Status;

/** An error for the caller. Having a status, its message reaches them without a Java preamble. */
final class Failure extends RuntimeException implements Status.HasStatus {
    private final transient Status status;

    Failure(String message) {
        this(Status.Procedure.ProcedureCallFailed, message + " (dcks plugin " + Build.VERSION + ")");
    }

    private Failure(Status status, String message) {
        super(message);
        this.status = status;
    }

    /** Python's messages name the versions already. */
    static Failure fromPython(String message) {
        return new Failure(Status.Procedure.ProcedureCallFailed, message);
    }

    /** Keeps the status of a deadlock or the like, by which a driver knows to retry. */
    static RuntimeException keepingStatus(RuntimeException error) {
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof Status.HasStatus known) {
                return new Failure(known.status(), error.getMessage());
            }
        }
        return error;
    }

    @Override
    public Status status() {
        return status;
    }
}
