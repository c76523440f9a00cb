import pytest

from java_support import built, main_class, write

IMPORTS = (
    "import java.util.*; import java.time.*; import java.util.function.*; import java.util.concurrent.*;"
    "import java.security.SecureRandom;"
)
FOLLOW_THE_SEED = (
    "new Random().nextLong()",
    "((Supplier<Random>) Random::new).get().nextLong()",
    "(args.length > 9 ? new Random(1) : new Random()).nextLong()",
    "Math.random()",
    "((DoubleSupplier) Math::random).getAsDouble()",
    "shuffled.get()",
    "ThreadLocalRandom.current().nextInt(5, 1_000_000_000)",
    "ThreadLocalRandom.current().nextDouble(2)",
    "((Random) ThreadLocalRandom.current()).nextLong()",
    "new SplittableRandom().nextLong()",
    "new SecureRandom().nextLong()",
    "UUID.randomUUID()",
    "new Random(System.currentTimeMillis()).nextLong()",
    "new Random(System.currentTimeMillis() / 1000).nextLong()",
    "new Random(System.nanoTime()).nextLong()",
    "new Date().getTime()",
    "new GregorianCalendar().getTimeInMillis()",
    "Calendar.getInstance().getTimeInMillis()",
    "Instant.now()",
    "LocalTime.now()",
    "LocalDateTime.now()",
    "ZonedDateTime.now()",
)
NEVER_CHANGE = (
    "new Random(7).nextLong()",
    "reseeded.nextLong()",
    "new Date(5).getTime()",
    "new SplittableRandom(7).nextLong()",
    "new Object().hashCode()",
    "2.5 * args.length + 7_000_000_000L",
)
SET_UP = """
    Supplier<List<Integer>> shuffled = () -> {
        List<Integer> list = new ArrayList<>();
        while (list.size() < 20) list.add(list.size());
        Collections.shuffle(list);
        return list;
    };
    Random reseeded = new Random();
    reseeded.setSeed(7);
    for (long end = System.currentTimeMillis() + 500; System.currentTimeMillis() < end; ) {}
"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """Each expression's value under the seeds 1, 1 and 2, and under one that is too large for a long."""
    expressions = (*FOLLOW_THE_SEED, *NEVER_CHANGE)
    body = SET_UP + "".join(f"System.out.println({expression});" for expression in expressions)
    with built(write(tmp_path_factory.mktemp("seeds"), {"Main.java": main_class("Main", body, IMPORTS)})) as project:
        assert project.program.uncontrolled_entropy is None
        runs = [project.output(seed=seed).splitlines() for seed in (1, 1, 2, 2**64 - 5)]
    return dict(zip(expressions, zip(*runs, strict=True), strict=True))


def test_clocks_and_unseeded_generators_follow_the_injected_seed(printed):
    for expression in FOLLOW_THE_SEED:
        first, again, *others = printed[expression]
        assert first == again, expression
        assert first not in others, expression


def test_the_students_own_seeds_and_identity_hashes_never_change(printed):
    for expression in NEVER_CHANGE:
        assert len(set(printed[expression])) == 1, expression
    assert printed["new Random(7).nextLong()"][0] == printed["reseeded.nextLong()"][0] == "-4967725919621401576"


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ("SecureRandom.getInstanceStrong();", "SecureRandom.getInstanceStrong in Main.java"),
        ("new Random() {};", "a subclass of Random in Main.java"),
        ('new java.io.File("/dev/urandom");', "the system's random device in Main.java"),
    ],
)
def test_entropy_out_of_reach_is_named(tmp_path, body, named):
    with built(write(tmp_path, {"Main.java": main_class("Main", body, IMPORTS)})) as project:
        assert project.program.uncontrolled_entropy == named
