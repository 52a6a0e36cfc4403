namespace Sketch.Benchmarks;

/// <summary>Nanoseconds per item as a window gets ten times the items in a step, or ten times the steps.</summary>
[ProcessCount(1), WarmupCount(1), IterationCount(2)]
public class WindowScaling
{
    private const int Items = 3_000_000;

    private Visit[] _visits = [];

    public static IEnumerable<string> Names => Contests.Measures.Keys;

    [ParamsSource(nameof(Names))]
    public string Measure { get; set; } = "";

    [GlobalSetup]
    public void Setup() => _visits = Visit.Create(Items, TimeSpan.FromMilliseconds(1));

    [Benchmark(OperationsPerInvoke = Items, Baseline = true)]
    public double Plain() => Slide(steps: 150, itemsPerStep: 1000);

    [Benchmark(OperationsPerInvoke = Items)]
    public double MoreItems() => Slide(steps: 150, itemsPerStep: 10_000);

    [Benchmark(OperationsPerInvoke = Items)]
    public double MoreSteps() => Slide(steps: 1500, itemsPerStep: 1000);

    private double Slide(int steps, int itemsPerStep) =>
        _visits.Rolling(steps * itemsPerStep, itemsPerStep).Measure(Contests.Measures[Measure]).Sum(window => window.Value);
}
