namespace Sketch.Linq.Sliding;

/// <summary>What one step added to a quantile sketch.</summary>
/// <remarks>The buckets are null if it has just the one value <paramref name="Min"/>, and the counts are null if each is 1.</remarks>
internal readonly record struct AddedValues(double Min, double Max, bool IsWhole, int[]? Buckets, long[]? Counts);

/// <summary>Slides a quantile sketch. Its counts are subtracted, and its extremes, which can't be, slide on their own.</summary>
internal sealed class QuantileSlider(QuantilePlan plan) : SubtractingSlider<QuantileSketch, AddedValues>
{
    private QuantileSketch _total = plan.Create();
    private SlidingMax _max = new();
    private SlidingMax _negatedMin = new();
    private int _stepsWithFractions;
    private long _subtracted;

    public override QuantileSketch Total
    {
        get
        {
            // Subtraction leaves empty pages behind when the values drift, so now and then we go on with a copy, which has none.
            if (_subtracted > Math.Max(1024, Steps.Length))
            {
                QuantileSketch copy = plan.Create();
                copy.Merge(_total);
                _total = copy;
                _subtracted = 0;
            }

            _total.SetRange(-_negatedMin.Value, _max.Value, _stepsWithFractions == 0);
            return _total;
        }
    }

    protected override SketchCodec<QuantileSketch> Codec => new QuantileCodec(plan);

    protected override AddedValues Extract(QuantileSketch state)
    {
        if (state.Count == state.Listed.Length)
        {
            return new(state.Min, state.Max, state.IsWhole, state.Count == 1 ? null : state.Listed.ToArray(), Counts: null);
        }

        (int Bucket, long Count)[] entries = [.. state.Entries];
        return new(
            state.Min, state.Max, state.IsWhole,
            Array.ConvertAll(entries, entry => entry.Bucket), Array.ConvertAll(entries, entry => entry.Count));
    }

    protected override QuantileSketch Restore(in AddedValues added)
    {
        QuantileSketch state = plan.Create();
        AddTo(state, in added);
        state.Cover(added.Min, added.Max, added.IsWhole);
        return state;
    }

    protected override void Add(long step, in AddedValues added)
    {
        AddTo(_total, in added);
        _max.Push(step, added.Max);
        _negatedMin.Push(step, -added.Min);
        _stepsWithFractions += added.IsWhole ? 0 : 1;
    }

    protected override void Subtract(long step, in AddedValues added)
    {
        ReadOnlySpan<int> buckets = added.Buckets is null ? [plan.Buckets.Of(added.Min)] : added.Buckets.AsSpan();
        for (int at = 0; at < buckets.Length; at++)
        {
            _total.Subtract(buckets[at], added.Counts?[at] ?? 1);
        }

        _max.Drop(step);
        _negatedMin.Drop(step);
        _stepsWithFractions -= added.IsWhole ? 0 : 1;
        _subtracted += buckets.Length;
    }

    protected override void Merge(QuantileSketch total, QuantileSketch other) => total.Merge(other);

    private void AddTo(QuantileSketch sketch, in AddedValues added)
    {
        ReadOnlySpan<int> buckets = added.Buckets is null ? [plan.Buckets.Of(added.Min)] : added.Buckets.AsSpan();
        for (int at = 0; at < buckets.Length; at++)
        {
            sketch.Add(buckets[at], added.Counts?[at] ?? 1);
        }
    }
}
