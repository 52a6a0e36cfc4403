namespace Sketch.Linq;

public sealed partial class MeasureBuilder<TSource>
{
    /// <summary>Measures each group of items on its own.</summary>
    /// <typeparam name="TGroup">The type of the groups.</typeparam>
    /// <typeparam name="TValue">The type of a group's result.</typeparam>
    /// <param name="groupSelector">Picks an item's group. Null is a group like any other, and can be looked up.</param>
    /// <param name="measure">Builds the measure of a group. It runs once, during this call.</param>
    /// <param name="comparer">
    /// Says which groups are the same, or null for their default equality. With null, a Memory, ReadOnlyMemory, ArraySegment or
    /// ReadOnlySequence of bytes or chars is compared by content, and an array by reference.
    /// </param>
    /// <param name="options">The limit on groups, which is 100,000 by default, and how to store them.</param>
    /// <returns>A measure of a dictionary. A group with no items in a window is absent, and holds no memory.</returns>
    /// <exception cref="ArgumentNullException">The selector or the callback is null.</exception>
    public Measure<TSource, IReadOnlyDictionary<TGroup, TValue>> PerKey<TGroup, TValue>(
        Func<TSource, TGroup> groupSelector,
        Func<MeasureBuilder<TSource>, Measure<TSource, TValue>> measure,
        IEqualityComparer<TGroup>? comparer = null,
        GroupOptions<TGroup>? options = null) =>
        Filtered(new Grouping<TSource, TGroup>(groupSelector, comparer, options).Of(Build(measure)));
}
