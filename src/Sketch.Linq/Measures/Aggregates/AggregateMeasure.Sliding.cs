namespace Sketch.Linq.Measures;

/// <summary>How to take a step out of an exact sum.</summary>
/// <param name="ScaleOf">Gives a sum's number of decimal places, which is the most that any of its numbers had.</param>
/// <param name="Subtract">Takes the second sum from the first, and gives the rest with the number of places that it now needs.</param>
internal sealed record Subtraction<TState>(Func<TState, int> ScaleOf, Func<TState, TState, int, TState> Subtract);

internal sealed partial class AggregateMeasure<TSource, TState, TValue>
{
    /// <summary>Set for states that are values and can be subtracted exactly. The others slide in two stacks.</summary>
    public Subtraction<TState>? Subtraction { get; init; }

    internal override SlidingWindow<TSource, TValue> CreateWindow(Scope scope = default) =>
        Subtraction is null ? base.CreateWindow(scope) : new Window(this);

    private sealed class Window(AggregateMeasure<TSource, TState, TValue> measure)
        : SliderWindow<TSource, TValue, State, SumSlider>(new(measure))
    {
        protected override PartAccumulator<TSource, TValue> NewState() => measure.CreateStep();

        protected override TValue ReadSlider() => Slider.Total.Read();
    }

    private sealed class SumSlider(AggregateMeasure<TSource, TState, TValue> measure)
        : SubtractingSlider<State, (TState State, bool HasItems)>
    {
        private SlidingMax _scale = new();
        private int _stepsWithItems;

        public override State Total { get; } = new(measure);

        protected override SketchCodec<State> Codec => Codecs.Of<State>("", (writer, state) => state.Write(writer), Read);

        protected override (TState, bool) Extract(State state) => state.Content;

        protected override State Restore(in (TState State, bool HasItems) added) => new(measure) { Content = added };

        protected override void Add(long step, in (TState State, bool HasItems) added)
        {
            if (added.HasItems)
            {
                Total.Content = (measure._merge(Total.Content.State, added.State), true);
                _scale.Push(step, measure.Subtraction!.ScaleOf(added.State));
                _stepsWithItems++;
            }
        }

        protected override void Subtract(long step, in (TState State, bool HasItems) added)
        {
            if (added.HasItems)
            {
                _scale.Drop(step);
                Total.Content = --_stepsWithItems == 0
                    ? default
                    : (measure.Subtraction!.Subtract(Total.Content.State, added.State, (int)_scale.Value), true);
            }
        }

        protected override void Merge(State total, State other) => total.Merge(other);

        private State Read(ref ByteReader reader)
        {
            var state = new State(measure);
            state.Load(ref reader);
            return state;
        }
    }
}
