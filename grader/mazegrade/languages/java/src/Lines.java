package mazegrade;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.ICounter;
import org.jacoco.core.analysis.ISourceFileCoverage;
import org.jacoco.core.data.ExecutionDataStore;
import org.jacoco.core.data.SessionInfoStore;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.IExecutionDataAccessorGenerator;
import org.jacoco.core.runtime.RuntimeData;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Line coverage by JaCoCo's core library. Its agent would refuse any JDK newer than itself, and is slower to start.
 * The class files are changed where they lie, in a copy of the project that is thrown away.
 */
public final class Lines extends Thread implements IExecutionDataAccessorGenerator {
    /** Where instrumented classes fetch their probes. */
    public static final Object DATA = new RuntimeData();

    private static final int VERSION_OFFSET = 6;
    private static final short JAVA_11 = 55;

    private final List<byte[]> classes = new ArrayList<>();
    private final Tests tests;

    private Lines(Tests tests) {
        this.tests = tests;
    }

    static void measure(List<String> classFiles, Tests tests) throws IOException {
        Lines lines = new Lines(tests);
        Instrumenter instrumenter = new Instrumenter(lines);
        for (String name : classFiles) {
            Path file = Paths.get(name);
            byte[] bytes = unsealed(Files.readAllBytes(file));
            // JaCoCo checks the version's number, though newer class files hold nothing that it cannot handle.
            short version = ByteBuffer.wrap(bytes).getShort(VERSION_OFFSET);
            ByteBuffer.wrap(bytes).putShort(VERSION_OFFSET, (short) Math.min(version, JAVA_11));
            byte[] probed = instrumenter.instrument(bytes, name);
            ByteBuffer.wrap(probed).putShort(VERSION_OFFSET, version);
            Files.write(file, probed);
            lines.classes.add(bytes);
        }
        Runtime.getRuntime().addShutdownHook(lines); // so that it reports after a test's System.exit too
    }

    /**
     * JaCoCo 0.8.6 refuses the attribute of a sealed type, which an enum with constant bodies has too. Under a name
     * that nobody knows, JaCoCo and the JVM both pass over it.
     */
    private static byte[] unsealed(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .replace("\1\0\23PermittedSubclasses", "\1\0\23permittedSubclasses")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Override
    public int generateDataAccessor(long classId, String className, int probes, MethodVisitor method) {
        method.visitFieldInsn(Opcodes.GETSTATIC, "mazegrade/Lines", "DATA", "Ljava/lang/Object;");
        RuntimeData.generateAccessCall(classId, className, probes, method);
        return 6; // the depth of stack that this call needs
    }

    @Override
    public void run() {
        ExecutionDataStore store = new ExecutionDataStore();
        ((RuntimeData) DATA).collect(store, new SessionInfoStore(), false);
        CoverageBuilder coverage = new CoverageBuilder();
        Analyzer analyzer = new Analyzer(store, coverage);
        try {
            for (byte[] bytes : classes) {
                analyzer.analyzeClass(bytes, "a class");
            }
        } catch (IOException thrown) {
            tests.tell("unmeasured", Texts.describe(thrown));
            return;
        }
        for (ISourceFileCoverage source : coverage.getSourceFiles()) {
            List<Integer> missed = new ArrayList<>();
            for (int line = source.getFirstLine(); line <= source.getLastLine(); line++) {
                ICounter instructions = source.getLine(line).getInstructionCounter();
                if (instructions.getTotalCount() > 0 && instructions.getCoveredCount() == 0) {
                    missed.add(line);
                }
            }
            String path = source.getPackageName() + "/" + source.getName();
            tests.tell("lines", path, "" + source.getLineCounter().getCoveredCount(), missed.toString());
        }
        tests.tell("measured");
    }
}
