namespace Sketch.Linq.Clustering;

/// <summary>A measure as a silo of Sketch.Orleans needs it: to merge stored summaries, without the types of items or results.</summary>
/// <remarks>The header is a summary's bytes without its state: the measure's description, and the names of its parts.</remarks>
internal sealed record SummaryKind(byte[] Header, Func<IEnumerable<byte[]?>, byte[]> MergeToBytes)
{
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge, or can't be stored.</exception>
    public static SummaryKind Of<TSource, TValue>(Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        measure.Traits.RequireMerging("A cluster merges a summary for each batch", "Leave that part out of the measure.");
        return new(measure.SummaryHeader.Write(static _ => { }), summaries => Merge(measure, summaries).ToBytes());
    }

    public static string Describe(byte[]? header)
    {
        StateReader.Open(header, out string description);
        return $"\"{StoredText.Quote(description)}\"";
    }

    /// <summary>Throws an <see cref="InvalidDataException"/> unless the measure can load summaries that have this header.</summary>
    public static void RequireToLoad<TSource, TValue>(Measure<TSource, TValue> measure, byte[]? header) =>
        measure.SummaryHeader.Load(header, static (ref _) => { });

    // The others are merged into the first summary, not into a new one, so that a Morris count keeps its own random seed.
    public static Summary<TSource, TValue> Merge<TSource, TValue>(Measure<TSource, TValue> measure, IEnumerable<byte[]?> summaries)
    {
        Summary<TSource, TValue>? sum = null;
        foreach (byte[]? bytes in summaries)
        {
            Summary<TSource, TValue> next = measure.LoadSummary(bytes);
            sum?.Merge(next);
            sum ??= next;
        }

        return sum ?? measure.NewSummary();
    }
}
