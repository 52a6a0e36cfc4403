using Sketch.Linq;
using Sketch.Linq.Storage;

namespace Sketch.Orleans.State;

/// <summary>A measure as a silo needs it: to merge its summaries, with no regard to items or results.</summary>
internal abstract class SummaryKind(byte[] header)
{
    /// <summary>A summary's bytes without its state: the measure's description, and the names of its parts.</summary>
    public byte[] Header => header;

    public static string Describe(byte[]? header)
    {
        StateReader.Open(header, out string description);
        return $"\"{StoredText.Quote(description)}\"";
    }

    /// <inheritdoc cref="Adder"/>
    public abstract Tally Sum(IReadOnlyList<Tally> terms);
}

/// <exception cref="NotSupportedException">A part of the measure doesn't merge, or can't be stored.</exception>
internal sealed class SummaryKind<TSource, TValue>(Measure<TSource, TValue> measure) : SummaryKind(HeaderOf(measure))
{
    /// <summary>Refuses a name whose summaries this measure can't load.</summary>
    /// <exception cref="InvalidDataException">They are of another measure.</exception>
    public void RequireToLoad(Definition definition) => measure.SummaryHeader.Load(definition.EmptySketch, static (ref _) => { });

    // The first with items takes in the others, so that a Morris count goes on with its own coins.
    public Summary<TSource, TValue> Merge(IEnumerable<Tally> terms)
    {
        Summary<TSource, TValue>? sum = null;
        foreach (Tally term in terms.Where(term => term.Items != 0))
        {
            Summary<TSource, TValue> next = measure.LoadSummary(term.Sketch);
            sum?.Merge(next);
            sum ??= next;
        }

        return sum ?? measure.NewSummary();
    }

    public override Tally Sum(IReadOnlyList<Tally> terms)
    {
        try
        {
            return new(terms.Sum(term => term.Items), Merge(terms).ToBytes());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A user's own merge may throw anything, would do so again, and may use a type that the caller can't deserialize.
            throw new InvalidDataException($"A silo could not merge the summaries: {error.Message}");
        }
    }

    private static byte[] HeaderOf(Measure<TSource, TValue> measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        measure.Traits.RequireMerging("A cluster merges a summary for each batch", "Leave that part out of the measure.");
        return measure.SummaryHeader.Write(static _ => { });
    }
}
