using System.Collections.Concurrent;

namespace Sketch.Orleans.State;

/// <summary>The measures that a host can merge. Two measures with the same header merge alike, whatever their selectors.</summary>
internal sealed class MeasureCatalog
{
    private readonly ConcurrentDictionary<string, SummaryKind> _byHeader = new(StringComparer.Ordinal);

    public void Add(SummaryKind kind) => _byHeader.TryAdd(Convert.ToBase64String(kind.Header), kind);

    /// <exception cref="NotSupportedException">The host lacks the name's measure. It may yet be replaced by one that has it.</exception>
    public Adder AdderOf(Definition definition) =>
        !definition.HoldsSummaries() ? Tally.Sum
        : _byHeader.TryGetValue(Convert.ToBase64String(definition.EmptySketch ?? []), out SummaryKind? kind) ? terms => Sum(kind, terms)
        : throw new NotSupportedException(
            $"A silo lacks the measure {definition.DescribeMeasure()}. Call services.AddSketchMeasure(measure) on every silo.");

    private static Tally Sum(SummaryKind kind, IReadOnlyList<Tally> terms)
    {
        try
        {
            return new(terms.Sum(term => term.Items), kind.MergeToBytes(Tally.SummariesOf(terms)));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A user's merge may throw a type that the caller can't deserialize. It would fail again on a retry, so make it a refusal.
            throw new InvalidDataException($"A silo could not merge the summaries: {error.Message}");
        }
    }
}
