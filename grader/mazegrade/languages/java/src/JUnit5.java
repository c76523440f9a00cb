package mazegrade;

import java.util.List;
import org.junit.jupiter.engine.JupiterTestEngine;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** JUnit 5, with no engine but Jupiter, so that no JUnit 4 test runs twice. */
final class JUnit5 implements Tests.Framework, TestExecutionListener {
    private Tests tests;

    @Override
    public void run(List<Class<?>> candidates, Tests tests) {
        this.tests = tests;
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
        for (Class<?> candidate : candidates) {
            request.selectors(DiscoverySelectors.selectClass(candidate));
        }
        LauncherConfig config = LauncherConfig.builder()
                .enableTestEngineAutoRegistration(false)
                .enableTestExecutionListenerAutoRegistration(false)
                .addTestEngines(new JupiterTestEngine())
                .build();
        LauncherFactory.create(config).execute(request.build(), this);
    }

    @Override
    public void executionStarted(TestIdentifier test) {
        if (test.isTest()) {
            tests.started(name(test));
        }
    }

    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        if (result.getStatus() == TestExecutionResult.Status.FAILED) {
            tests.failed(name(test), result.getThrowable().orElse(null));
        } else if (result.getStatus() == TestExecutionResult.Status.SUCCESSFUL && test.isTest()) {
            tests.tell("passed", name(test));
        }
    }

    private static String name(TestIdentifier test) {
        TestSource source = test.getSource().orElse(null);
        if (!(source instanceof MethodSource)) {
            return test.getDisplayName();
        }
        String type = ((MethodSource) source).getClassName();
        // This name ends with the number of the invocation, where a test has several.
        String method = test.getLegacyReportingName().replaceAll("\\(.*\\)", "");
        return type.substring(type.lastIndexOf('.') + 1) + "." + method;
    }
}
