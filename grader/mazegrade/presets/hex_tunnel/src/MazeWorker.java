package mazegrade;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import maze.Cell;
import maze.HexMaze;
import maze.Maze;
import maze.NormalMaze;
import maze.TunnelMaze;
import mazeGenerator.MazeGenerator;
import mazeSolver.MazeSolver;

/**
 * Generates one maze and runs one solver on it, for the Supervisor. It is compiled with the student's maze package.
 *
 * <p>Arguments: the kind of maze, the generator's class, rows, columns, entrance, exit, four numbers for each tunnel,
 * "generate" or "skip", the folder for records, and the solver's class or an empty word.
 */
public final class MazeWorker {
    // Far more than a solver that marks its whole path again at each step could need.
    private static final long SPARE_MARKS = 1_000_000;
    private static final long MARKS_PER_PAIR_OF_CELLS = 4;

    /** An Error, so that a solver's own "catch (Exception e)" lets it through. */
    private static final class Endless extends Error {
        private static final long serialVersionUID = 1;
    }

    private final Set<Long> marks = new LinkedHashSet<>();
    private long marksLeft = Long.MAX_VALUE;
    private byte[] reserve = new byte[4 << 20]; // let go in order to report a solver that has filled the heap

    public static void main(String[] args) {
        PrintStream errors = System.err;
        Texts.silence();
        FileVersions.keepNone(); // what is judged is our record, and no file of the student's
        int status = 0;
        try {
            new MazeWorker().work(args);
        } catch (Throwable thrown) {
            thrown.setStackTrace(Arrays.stream(thrown.getStackTrace())
                    .filter(frame -> !frame.getClassName().startsWith("mazegrade."))
                    .toArray(StackTraceElement[]::new));
            thrown.printStackTrace(errors);
            status = Supervisor.THROWN;
        }
        Exit.halt(Runtime.getRuntime(), status); // the student's own threads may still be running
    }

    private void work(String[] args) throws Throwable {
        Path folder = Paths.get(args[args.length - 2]);
        String solverClass = args[args.length - 1];
        int[] numbers = new int[args.length - 5];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = Integer.parseInt(args[index + 2]);
        }
        List<int[]> tunnels = new ArrayList<>();
        for (int index = 6; index < numbers.length; index += 4) {
            tunnels.add(Arrays.copyOfRange(numbers, index, index + 4));
        }
        Maze maze = recordingMaze(args[0]);
        maze.isVisu = false;
        maze.initMaze(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], tunnels);
        MazeRecord record = new MazeRecord(maze, args[0].equals("hex"));
        String asked = record.allButPassages();
        boolean generating = args[args.length - 3].equals("generate");
        if (generating) {
            ((MazeGenerator) create(args[1])).generateMaze(maze);
            record = new MazeRecord(maze, args[0].equals("hex")); // the generator may have changed the size
        }
        if (Files.exists(folder.resolve("maze"))) {
            // The same seed has made the same maze again, unless the generator has entropy that no seed reaches.
            record.setWalls(Files.readAllBytes(folder.resolve("walls")));
        } else {
            if (!generating) {
                record.carve(Long.getLong("mazegrade.seed", 0));
            } else if (!(record.allButPassages().equals(asked) && record.isTree())) {
                Files.createFile(folder.resolve("unsound"));
                solverClass = "";
            }
            Files.write(folder.resolve("walls"), record.walls());
            save(folder.resolve("maze"), record.fields());
        }
        if (!solverClass.isEmpty()) {
            Files.createFile(folder.resolve("solving"));
            save(folder.resolve("solution"), solve(solverClass, maze, record));
        }
    }

    private String solve(String solverClass, Maze maze, MazeRecord record) {
        String passages = record.passages();
        long cells = (long) maze.sizeR * maze.sizeC;
        long mostMarks = SPARE_MARKS + MARKS_PER_PAIR_OF_CELLS * cells * cells;
        marks.clear();
        marksLeft = mostMarks;
        String outcome;
        try {
            outcome = "\"solved\": " + solved(solverClass, maze);
        } catch (Throwable thrown) {
            reserve = null;
            outcome = "\"crash\": " + Texts.quote(thrown instanceof Endless
                    ? "it was still going after it had marked cells " + mostMarks + " times, in a maze of " + cells
                    : Texts.describe(thrown));
        }
        List<String> marked = new ArrayList<>();
        for (long mark : marks) {
            marked.add(record.place((int) (mark >> 32), (int) mark));
        }
        String after = record.passages();
        return outcome + ", \"marks\": " + marked + (after.equals(passages) ? "" : ", \"passages_after\": " + after);
    }

    private static boolean solved(String solverClass, Maze maze) throws Throwable {
        MazeSolver solver = (MazeSolver) create(solverClass);
        solver.solveMaze(maze);
        return solver.isSolved();
    }

    private static Object create(String className) throws Throwable {
        try {
            Constructor<?> constructor = Class.forName(className).getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (ClassNotFoundException missing) {
            throw new ClassNotFoundException("the project has no class " + className + " that compiles");
        } catch (InvocationTargetException wrapper) {
            throw wrapper.getCause();
        }
    }

    private static void save(Path file, String text) throws IOException {
        Files.move(Files.writeString(file.resolveSibling("unfinished"), text), file);
    }

    private void mark(Cell cell) {
        if (--marksLeft < 0) {
            throw new Endless();
        }
        marks.add((long) cell.r << 32 | cell.c & 0xffffffffL);
    }

    private Maze recordingMaze(String kind) {
        if (kind.equals("hex")) {
            return new HexMaze() {
                @Override
                public void drawFtPrt(Cell cell) {
                    super.drawFtPrt(cell);
                    MazeWorker.this.mark(cell);
                }
            };
        }
        if (kind.equals("tunnel")) {
            return new TunnelMaze() {
                @Override
                public void drawFtPrt(Cell cell) {
                    super.drawFtPrt(cell);
                    MazeWorker.this.mark(cell);
                }
            };
        }
        return new NormalMaze() {
            @Override
            public void drawFtPrt(Cell cell) {
                super.drawFtPrt(cell);
                MazeWorker.this.mark(cell);
            }
        };
    }
}
