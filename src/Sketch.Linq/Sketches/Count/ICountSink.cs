namespace Sketch.Linq.Sketches.Count;

/// <summary>Takes numbers of items, and never sees the items.</summary>
internal interface ICountSink
{
    /// <summary>Counts a number of items that is not negative. The state is the same however they are split over calls.</summary>
    void Add(long count);
}
