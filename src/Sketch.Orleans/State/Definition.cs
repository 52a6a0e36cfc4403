namespace Sketch.Orleans.State;

/// <summary>What all publishers of a name must agree on. The first one fixes it.</summary>
/// <param name="Layout">The buckets and shards.</param>
/// <param name="EmptySketch">
/// A sketch of nothing, which carries the measure, accuracy, seed and key encoding. It is null for a count, and for a name that holds
/// summaries it is their <see cref="SummaryKind.Header"/>.
/// </param>
/// <param name="Version">The version of the record.</param>
[GenerateSerializer, Alias("sketch.definition")]
internal sealed record Definition(
    [property: Id(1)] Layout Layout, [property: Id(2)] byte[]? EmptySketch, [property: Id(0)] int Version = IVersioned.First) : IVersioned
{
    [Id(3)]
    public bool DropsAllTime { get; init; }

    public bool HoldsSummaries() => Version >= IVersioned.Summaries;

    public Tally Nothing() => new(0, EmptySketch);

    public string DescribeMeasure() => HoldsSummaries() ? SummaryKind.Describe(EmptySketch) : Nothing().Describe();

    /// <summary>Throws a refusal (see <see cref="Tally.IsRefusal"/>) unless a publisher's definition is this one.</summary>
    public void Admit(Definition offered)
    {
        if (offered.Layout != Layout)
        {
            throw new ArgumentException($"It has {Layout}, and the publisher has {offered.Layout}.");
        }

        if (!offered.EmptySketch.AsSpan().SequenceEqual(EmptySketch))
        {
            if (HoldsSummaries() || offered.HoldsSummaries())
            {
                (string held, string sent) = (DescribeMeasure(), offered.DescribeMeasure());
                throw new ArgumentException($"It holds {held}, and was sent {(sent == held ? "the same under other names" : sent)}.");
            }

            // Merging the two empty sketches throws if they don't match, with a message that says what differs.
            Nothing().Plus(offered.Nothing());
        }

        if (offered.DropsAllTime != DropsAllTime)
        {
            throw new ArgumentException($"It has KeepsAllTime = {!DropsAllTime}, and the publisher has {DropsAllTime}.");
        }
    }
}
