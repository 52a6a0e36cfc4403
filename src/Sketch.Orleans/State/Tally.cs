namespace Sketch.Orleans.State;

/// <summary>Adds up one or more tallies of a name, or throws a refusal.</summary>
internal delegate Tally Adder(IReadOnlyList<Tally> terms);

/// <summary>
/// A number of items and their stored sketch or summary. A count has neither, and only a <see cref="SummaryKind"/> can open a summary.
/// It is immutable, but not thread-safe.
/// </summary>
[GenerateSerializer, Alias("sketch.tally")]
internal sealed class Tally(long items, byte[]? sketch)
{
    /// <summary>The size limit of a sketch. A shard rewrites two for every batch, and Orleans limits a message to 100 MiB.</summary>
    public const int MostBytes = 16 << 20;

    // Decoding costs far more than merging, so a sum inherits the decoded sketch of its first term.
    [NonSerialized]
    private DecodedSketch? _decoded;

    [Id(0)]
    public long Items { get; } = items;

    [Id(1)]
    public byte[]? Sketch { get; } = sketch;

    /// <summary>Whether an error says that tallies can never be added, however often it is tried.</summary>
    public static bool IsRefusal(Exception error) => error is InvalidDataException or ArgumentException or OverflowException;

    /// <summary>The stored summaries of some tallies. One without items is left out, because it holds only a header.</summary>
    public static IEnumerable<byte[]?> SummariesOf(IEnumerable<Tally> terms) => from term in terms where term.Items != 0 select term.Sketch;

    public bool IsTooLarge() => Sketch?.Length > MostBytes;

    public string Describe() => Decode().Describe();

    public Estimate Read() => Decode().Read(Items);

    /// <summary>The sum of one or more tallies.</summary>
    /// <inheritdoc cref="Plus"/>
    public static Tally Sum(IReadOnlyList<Tally> terms) => terms is [Tally only] ? only : terms[0].Plus(terms.Skip(1));

    /// <exception cref="InvalidDataException">A tally is damaged.</exception>
    /// <exception cref="ArgumentException">The measures, accuracies, seeds or key encodings differ.</exception>
    /// <exception cref="OverflowException">The items or their weights don't fit a long.</exception>
    public Tally Plus(params IEnumerable<Tally> others)
    {
        DecodedSketch sum = Decode();
        _decoded = null;
        long count = Items;
        foreach (Tally other in others)
        {
            sum.Merge(other.Decode());
            count = checked(count + other.Items);
        }

        return new(count, sum.ToBytes()) { _decoded = sum };
    }

    private DecodedSketch Decode() =>
        Items < 0 ? throw new InvalidDataException("The number of items is negative, so the data is damaged.") : _decoded ??= new(Sketch);
}
