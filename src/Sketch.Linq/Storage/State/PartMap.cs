namespace Sketch.Linq.Storage;

/// <summary>Says where each stored part goes, in a measure that may have changed since.</summary>
internal sealed class PartMap
{
    private PartMap(PartNode[] stored, PartNode[] ours)
    {
        Parts = [.. stored.Select(part => part.Partner is PartNode target
            ? (target.Place, target.Inner is [] ? null : new PartMap(part.Inner, target.Inner))
            : ((int?)null, (PartMap?)null))];
        FirstNew = PartNode.All(ours).FirstOrDefault(part => part.Partner is null) is PartNode added ? $"The {added}" : null;
        KeepsAny = Parts.Any(part => part.Target is not null && part.Inner?.KeepsAny != false);
    }

    /// <summary>For each stored part, its place among ours, or null if it has gone.</summary>
    public (int? Target, PartMap? Inner)[] Parts { get; }

    /// <summary>Names a part of ours that the bytes lack, at any depth.</summary>
    public string? FirstNew { get; }

    public bool KeepsAny { get; }

    /// <param name="outline">What <see cref="Outline.Write"/> stored.</param>
    /// <param name="measure">The measure that loads it.</param>
    /// <param name="refusal">Makes the error for a cause.</param>
    public static PartMap Of(ReadOnlySpan<byte> outline, Outline measure, Func<string, InvalidDataException> refusal)
    {
        PartNode[] stored = PartNode.Read(outline);
        PartNode[] ours = PartNode.Of(measure);
        new PartMatcher(stored, ours, refusal).Match();
        return new(stored, ours);
    }
}
