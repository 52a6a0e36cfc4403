namespace Sketch.Linq.Measures;

/// <summary>A measure whose sketch takes each item as it comes, through <paramref name="add"/>, which says if more are wanted.</summary>
internal sealed class ItemMeasure<TSource, TSketch, TValue>(
    string name, ISketchPlan<TSketch> plan, Func<TSketch, TSource, bool> add, Func<TSketch, TValue> read)
    : SketchMeasure<TSource, TSketch, TValue>(name, plan, read, codec: null)
    where TSketch : class, ISketch<TSketch>
{
    protected override PartAccumulator<TSource, TValue> CreatePart(Scope scope) => new State(this, add);

    private sealed class State(ItemMeasure<TSource, TSketch, TValue> measure, Func<TSketch, TSource, bool> add)
        : SketchAccumulator<TSource, TSketch, TValue>(measure)
    {
        public override void Add(TSource item) => IsDone = !add(Sketch, item);
    }
}
