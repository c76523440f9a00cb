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
 * <p>Arguments: a solver's CPU and wall-clock limits in milliseconds, the case's own JSON
 * fields, the solvers as "name=class" with spaces between them, and the command that starts a MazeWorker.
 */
public final class Supervisor {
    /** The status of a worker that has printed what was thrown. */
    static final int THROWN = 70;

    private static final long POLL_MILLIS = 50;

    private final Path folder;
    private final long cpuMillis;
    private final long wallMillis;
    private final List<String> worker;

    private Supervisor(String[] args) throws IOException {
        folder = Files.createDirectory(Paths.get(System.getenv("TMPDIR"), "records")); // a folder of this run's own
        cpuMillis = Long.parseLong(args[0]);
        wallMillis = Long.parseLong(args[1]);
        worker = Arrays.asList(args).subList(4, args.length);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Supervisor supervisor = new Supervisor(args);
        List<String> solutions = new ArrayList<>();
        for (String solver : args[3].split(" ")) {
            if (solver.isEmpty()) {
                supervisor.work("");
            } else {
                String[] names = solver.split("=");
                solutions.add("{\"solver\": " + Texts.quote(names[0]) + ", " + supervisor.work(names[1]) + "}");
            }
        }
        String maze = Files.readString(supervisor.folder.resolve("maze"));
        System.out.println("{" + args[2] + ",\n" + maze + ",");
        System.out.println("\"solutions\": [\n" + String.join(",\n", solutions) + "]}");
    }

    /** The JSON fields of one solution. Ends this process if no maze was made. */
    private String work(String solverClass) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(worker);
        command.add(folder.toString());
        command.add(solverClass);
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.getOutputStream().close();
        boolean ended = watch(process);
        Files.deleteIfExists(folder.resolve("solving"));
        if (!Files.exists(folder.resolve("maze"))) {
            int status = process.exitValue();
            if (status != THROWN) {
                System.err.println("The generator did not return: it ended the program with status " + status + ".");
            }
            System.exit(status == 0 || status == THROWN ? 1 : status);
        }
        Path solution = folder.resolve("solution");
        if (Files.exists(solution)) {
            String fields = Files.readString(solution);
            Files.delete(solution);
            return fields;
        }
        return "\"crash\": " + Texts.quote(ended
                ? "it ended the whole program, as System.exit does, with status " + process.exitValue()
                : "it was still running after its " + cpuMillis / 1000.0 + " s of CPU time");
    }

    /** Whether the process ended by itself. The generator's time is limited from outside, with the whole run's. */
    private boolean watch(Process process) throws InterruptedException {
        long cpuBefore = 0;
        long waited = 0;
        while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
            long cpu = process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis();
            if (!Files.exists(folder.resolve("solving"))) {
                cpuBefore = cpu;
                continue;
            }
            waited += POLL_MILLIS;
            if (cpu - cpuBefore > cpuMillis || waited > wallMillis) {
                process.destroyForcibly().waitFor();
                return false;
            }
        }
        return true;
    }
}
