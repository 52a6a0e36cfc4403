namespace Sketch.Linq.Storage;

/// <summary>Maps each stored part to a part of the measure that loads it. Parts may have been added, dropped or moved since.</summary>
internal sealed class PartMap(PartNode[] stored, PartNode[] ours)
{
    /// <summary>For each stored part, its index in the loading measure (null if it was dropped), and the map of its inner parts.</summary>
    public (int? Target, PartMap? Inner)[] Parts { get; } = [.. stored.Select(part => part.Partner is PartNode target
        ? (target.Place, target.Inner is [] ? null : new PartMap(part.Inner, target.Inner))
        : ((int?)null, (PartMap?)null))];

    /// <summary>The first part of the loading measure that the bytes lack, at any depth, or null if they have every part.</summary>
    public PartNode? FirstNew => PartNode.All(ours).FirstOrDefault(part => part.Partner is null);

    public bool KeepsAny => Parts.Any(part => part.Target is not null && part.Inner?.KeepsAny != false);

    /// <summary>Matches what <see cref="Outline.Write"/> stored with the outline of the measure that is loading it.</summary>
    /// <remarks><paramref name="refusal"/> creates the exception to throw, given a sentence on the cause.</remarks>
    public static PartMap Of(ReadOnlySpan<byte> outline, Outline measure, Func<string, InvalidDataException> refusal)
    {
        PartNode[] stored = PartNode.Read(outline);
        PartNode[] ours = PartNode.Of(measure);
        new PartMatcher(stored, ours, refusal).Match();
        return new(stored, ours);
    }
}
