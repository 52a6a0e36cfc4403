namespace Sketch.Benchmarks;

/// <summary>Each measure in 5 minutes by 1 s: nanoseconds per item, and as a note its memory and its worst step.</summary>
[Config(typeof(NoteColumn)), WarmupCount(1), IterationCount(2), ProcessCount(1)]
public class SlidingMeasures
{
    public static IEnumerable<string> Names => Contests.Measures.Keys;

    [ParamsSource(nameof(Names))]
    public string Measure { get; set; } = "";

    [GlobalSetup]
    public void Setup() => NoteColumn.Write($"{Contests.Weigh(Contests.Measures[Measure])}, {Contests.TimeSteps(Results())}");

    [Benchmark(OperationsPerInvoke = Visit.Count)]
    public double Slide() => Results().Sum();

    private IEnumerable<double> Results() => Contests.By(Visit.All, 1).Measure(Contests.Measures[Measure]).Select(window => window.Value);
}
