package mazegrade;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Prints one case as JSON, and loads none of the student's code. Each solver gets a process of its own, because
 * nothing else can stop a thread that spins.
 *
 * <p>If the generator leaves no sound maze, the solvers get a stand-in of ours. That maze and their solutions go to a
 * file, as a second JSON document.
 *
 * <p>Arguments: a solver's CPU and wall-clock limits in milliseconds, the file for a stand-in, the case's own JSON
 * fields, the solvers as "name=class" with spaces between them, and the command that starts a MazeWorker.
 */
public final class Supervisor {
    /** The status of a worker that has printed what was thrown. */
    static final int THROWN = 70;

    private static final long POLL_MILLIS = 50;
    private static final int GENERATORS_SHARES = 2;

    private final long cpuMillis;
    private final long wallMillis;
    private final List<String> worker;
    private final Path own; // the records of the student's maze
    private final Path standIn; // the records of ours
    private int status; // not 0 once the generator has failed to return

    private Supervisor(String[] args) throws IOException {
        own = Files.createDirectory(Paths.get(System.getenv("TMPDIR"), "records")); // TMPDIR is this run's own
        standIn = Files.createDirectory(own.resolve("stand-in"));
        cpuMillis = Long.parseLong(args[0]);
        wallMillis = Long.parseLong(args[1]);
        worker = Arrays.asList(args).subList(5, args.length);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Supervisor supervisor = new Supervisor(args);
        List<String> solutions = new ArrayList<>();
        if (args[4].isEmpty()) {
            supervisor.onStudentsMaze("");
        } else {
            for (String solver : args[4].split(" ")) {
                String[] names = solver.split("=");
                solutions.add("{\"solver\": " + Texts.quote(names[0]) + ", " + supervisor.solve(names[1]) + "}");
            }
        }
        Files.deleteIfExists(Paths.get(args[2])); // the student's code may have written one
        if (Files.exists(supervisor.standIn.resolve("maze"))) {
            Files.writeString(Paths.get(args[2]), document(args[3], supervisor.standIn, solutions));
        }
        if (Files.exists(supervisor.own.resolve("maze"))) {
            System.out.print(document(args[3], supervisor.own, supervisor.needsStandIn() ? List.of() : solutions));
        }
        System.exit(supervisor.status);
    }

    private static String document(String fields, Path records, List<String> solutions) throws IOException {
        String maze = Files.readString(records.resolve("maze"));
        return "{" + fields + ",\n" + maze + ",\n\"solutions\": [\n" + String.join(",\n", solutions) + "]}\n";
    }

    private boolean needsStandIn() {
        return status != 0 || Files.exists(own.resolve("unsound"));
    }

    /** The JSON fields of one solution. */
    private String solve(String solverClass) throws IOException, InterruptedException {
        String fields = needsStandIn() ? null : onStudentsMaze(solverClass);
        if (fields == null) {
            // A generator that made a sound maze once may have failed the second time. Its recorded walls then serve.
            fields = work("skip", needsStandIn() ? standIn : own, solverClass).solution;
        }
        return fields == null ? "\"crash\": \"the maze could not be set up for it\"" : fields;
    }

    /** Null if the solver was not started. */
    private String onStudentsMaze(String solverClass) throws IOException, InterruptedException {
        Outcome outcome = work("generate", own, solverClass);
        if (!Files.exists(own.resolve("maze"))) {
            if (outcome.status != THROWN) {
                System.err.println("The generator did not return: " + outcome.ending + ".");
            }
            status = outcome.status == 0 || outcome.status == THROWN ? 1 : outcome.status;
        }
        return outcome.solution;
    }

    private static final class Outcome {
        int status;
        String ending; // why it left no record, if it did not
        String solution;
    }

    private Outcome work(String generating, Path records, String solverClass) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(worker);
        command.addAll(List.of(generating, records.toString(), solverClass));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.getOutputStream().close();
        boolean ended = watch(process, records.resolve("solving"));
        boolean wasSolving = Files.deleteIfExists(records.resolve("solving"));
        double seconds = (wasSolving ? 1 : GENERATORS_SHARES) * cpuMillis / 1000.0;
        Outcome outcome = new Outcome();
        outcome.status = ended ? process.exitValue() : 1;
        outcome.ending = ended
                ? "it ended the whole program, as System.exit does, with status " + process.exitValue()
                : "it was still running after its " + seconds + " s of CPU time";
        Path solution = records.resolve("solution");
        if (Files.exists(solution)) {
            outcome.solution = Files.readString(solution);
            Files.delete(solution);
        } else if (wasSolving) {
            outcome.solution = "\"crash\": " + Texts.quote(outcome.ending);
        }
        return outcome;
    }

    /** Whether the process ended by itself. The solver's time starts when the worker makes the file "solving". */
    private boolean watch(Process process, Path solving) throws InterruptedException {
        int shares = GENERATORS_SHARES;
        long cpuBefore = 0;
        long waited = 0;
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            long cpu = process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
            waited += POLL_MILLIS;
            if (shares == GENERATORS_SHARES && Files.exists(solving)) {
                shares = 1;
                cpuBefore = cpu;
                waited = 0;
            }
            if (cpu - cpuBefore > shares * cpuMillis || waited > shares * wallMillis) {
                process.destroyForcibly().waitFor();
                return false;
            }
        }
        return true;
    }
}
