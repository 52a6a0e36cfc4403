namespace Sketch.Linq.Sketches.Count;

/// <summary>A sketch that is told only how many items came, and never sees the items.</summary>
internal interface ICountSink
{
    /// <summary>Counts 0 or more items. The state depends only on the total, and not on how it is split over calls.</summary>
    void Add(long count);
}
