namespace Sketch.Linq.Measures;

/// <summary>A measure of the default distinct sketch. Its window can give an exact count without building a sketch.</summary>
internal sealed class DistinctMeasure<TSource, TKey, TValue>(
    string name, Func<TSource, TKey> keySelector, KeyHasher<TKey> hasher, DistinctPlan plan, Func<DistinctCounter, TValue> read)
    : KeyMeasure<TSource, TKey, DistinctCounter, TValue>(name, keySelector, hasher, plan, read, Codecs.Of(plan))
{
    /// <summary>Makes the result from an exact count of keys. It is null if the result needs the sketch itself.</summary>
    public Func<int, TValue>? OfCount { get; init; }

    protected override SlidingWindow<TSource, TValue> CreateWindow(Slider<DistinctCounter> slider) => new DistinctWindow(this, slider);

    private sealed class DistinctWindow(DistinctMeasure<TSource, TKey, TValue> measure, Slider<DistinctCounter> slider)
        : KeyWindow(measure, slider)
    {
        private DistinctSlider Keys => (DistinctSlider)Slider;

        // Releases up to 1.2 began with the number of steps plus one if they stored plain hashes, and with 0 if they stored two stacks.
        public override void WritePart(StateWriter writer)
        {
            writer.Number(0);
            base.WritePart(writer);
        }

        public override void LoadPart(ref StateReader reader)
        {
            long form = reader.Number("number of steps plus one", 0, WindowSize.MaxSteps + 1);
            if (form == 0)
            {
                base.LoadPart(ref reader);
                return;
            }

            DistinctSlider.LoadHashes(ref reader, form - 1, StepNumber.None, (step, hashes) =>
            {
                var state = (State)NewState();
                Array.ForEach(hashes, state.Sketch.Add);
                Push(step, state);
            });
        }

        // A step with thousands of keys merges in a microsecond, and takes a hundred to enter the slider cell by cell. So a limited
        // number of those stay whole, which is all of them in a window such as 5 minutes by 10 s.
        protected override bool IsFasterMerged(Accumulator<TSource, TValue> state, int stacked) =>
            stacked < 64 && (State)state is { IsSketched: true } keys && keys.Flushed().IsDense;

        protected override TValue ReadSlider() =>
            measure.OfCount is { } ofCount && Keys.ExactCount is int count ? ofCount(count) : measure.Read(Keys.Total);
    }
}
