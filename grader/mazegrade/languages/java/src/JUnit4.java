package mazegrade;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import junit.framework.TestCase;
import org.junit.Test;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** JUnit 3 and 4. Suites are passed over, since their members are run anyway. */
final class JUnit4 extends RunListener implements Tests.Framework {
    private Tests tests;
    private boolean passing;

    @Override
    public void run(List<Class<?>> candidates, Tests tests) {
        this.tests = tests;
        JUnitCore core = new JUnitCore();
        core.addListener(this);
        for (Class<?> candidate : candidates) {
            if (!Modifier.isAbstract(candidate.getModifiers()) && holdsTests(candidate)) {
                core.run(candidate);
            }
        }
    }

    private static boolean holdsTests(Class<?> candidate) {
        for (Class<?> type = candidate; type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.isAnnotationPresent(Test.class)
                        || TestCase.class.isAssignableFrom(candidate) && method.getName().startsWith("test")) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public void testStarted(Description test) {
        passing = true;
        tests.started(name(test));
    }

    @Override
    public void testFailure(Failure failure) {
        passing = false;
        tests.failed(name(failure.getDescription()), failure.getException());
    }

    @Override
    public void testAssumptionFailure(Failure failure) {
        passing = false;
    }

    @Override
    public void testFinished(Description test) {
        if (passing) {
            tests.tell("passed", name(test));
        }
    }

    private static String name(Description test) {
        String type = test.getClassName().substring(test.getClassName().lastIndexOf('.') + 1);
        return test.getMethodName() == null ? type : type + "." + test.getMethodName();
    }
}
