namespace Sketch.Benchmarks;

/// <summary>The time of one step of a full sliding window, its 3,000 new keys included.</summary>
public class WindowSteps
{
    private const int Step = 3000;

    private const int Slides = 1000;

    private IEnumerator<WindowEstimate<long>> _windows = null!;

    [Params(10, 100, 1000)]
    public int Steps { get; set; }

    [GlobalSetup]
    public void Setup() => _windows = Enumerable.InfiniteSequence(0L, 1).Rolling(Steps * Step, Step).EstimateDistinct().GetEnumerator();

    [Benchmark(OperationsPerInvoke = Slides)]
    public double Slide()
    {
        for (int i = 0; i < Slides; i++)
        {
            _windows.MoveNext();
        }

        return _windows.Current.Estimate;
    }
}
