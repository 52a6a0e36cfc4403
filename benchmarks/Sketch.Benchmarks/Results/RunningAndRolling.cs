namespace Sketch.Benchmarks;

/// <summary>Running and rolling queries beside exact code or a final operator. A time is that of all the contest's items.</summary>
[WarmupCount(4)]
public class RunningAndRolling
{
    private Contest _contest = null!;
    private Visit[] _visits = [];

    public static IEnumerable<string> Works => Contests.All.Keys;

    [ParamsSource(nameof(Works))]
    public string Work { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        _contest = Contests.All[Work];
        _visits = Visit.All[.._contest.Items];
    }

    [Benchmark]
    public double Ours() => _contest.Ours(_visits);

    [Benchmark(Baseline = true)]
    public double Beside() => _contest.Beside(_visits);
}
