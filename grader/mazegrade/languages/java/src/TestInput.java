package mazegrade;

import java.io.ByteArrayInputStream;

/** Standard input for tests. It starts again for each test, since the first one's Scanner takes all that there is. */
final class TestInput extends ByteArrayInputStream {
    private final Tests tests;

    TestInput(byte[] typed, Tests tests) {
        super(typed);
        this.tests = tests;
    }

    synchronized void rewind() {
        pos = 0;
    }

    @Override
    public synchronized int read() {
        tellIfFirst();
        return super.read();
    }

    @Override
    public synchronized int read(byte[] into, int offset, int length) {
        tellIfFirst();
        return super.read(into, offset, length);
    }

    private void tellIfFirst() {
        if (pos == 0) {
            tests.tell("read");
        }
    }
}
