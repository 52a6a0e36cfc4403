namespace Sketch.Linq.Storage;

/// <summary>A part of a stored outline, or of the measure that loads it, while <see cref="PartMatcher"/> pairs the two.</summary>
/// <param name="place">The part's index among its siblings.</param>
/// <param name="path">The names of the part and of the zips around it within its container, the outermost first.</param>
/// <param name="kind">What it computes, and at which accuracy.</param>
/// <param name="container">The <c>PerKey</c> or key sample that keeps it for each key, if there is one.</param>
internal sealed class PartNode(int place, string[] path, string kind, PartNode? container)
{
    // Outlines are read by recursion, and damaged bytes must not exhaust the stack.
    private const int MostContainers = 200;

    public int Place => place;

    public string[] Path => path;

    public string Kind => kind;

    public PartNode? Container => container;

    /// <summary>The path as one text, which is empty for a part without names.</summary>
    public string Key { get; } = string.Concat(path.Select(name => $"{name.Length}:{name}"));

    /// <summary>All the names around it, those of its containers included.</summary>
    public IEnumerable<string> FullPath => container?.FullPath.Concat(path) ?? path;

    /// <summary>The parts that it keeps for each of its keys.</summary>
    public PartNode[] Inner { get; private set; } = [];

    /// <summary>The same part on the other side, or null if it has gone or is new.</summary>
    public PartNode? Partner { get; set; }

    public static PartNode[] Of(Outline? outline, PartNode? container = null) => [.. (outline?.Parts ?? []).Select((part, place) =>
    {
        var node = new PartNode(place, part.Path, part.Kind, container);
        node.Inner = Of(part.Inner, node);
        return node;
    })];

    /// <summary>Reads what <see cref="Outline.Write"/> stored.</summary>
    public static PartNode[] Read(ReadOnlySpan<byte> outline, PartNode? container = null, int depth = 0)
    {
        var reader = new ByteReader(outline, StateReader.Format);
        reader.Require(depth <= MostContainers, "its parts are nested too deeply");
        List<PartNode> parts = [];
        for (long count = reader.Number("number of parts", 1, reader.Remaining); count > 0; count--)
        {
            string[] path = new string[reader.Number("number of names", 0, reader.Remaining)];
            for (int at = 0; at < path.Length; at++)
            {
                path[at] = Encoding.UTF8.GetString(reader.Sized());
            }

            var part = new PartNode(parts.Count, path, Encoding.UTF8.GetString(reader.Sized()), container);
            ReadOnlySpan<byte> inner = reader.Sized();
            part.Inner = inner.IsEmpty ? [] : Read(inner, part, depth + 1);
            parts.Add(part);
        }

        reader.RequireEnd();
        return [.. parts];
    }

    /// <summary>Lists the given parts and all the parts within them, at any depth.</summary>
    public static IEnumerable<PartNode> All(PartNode[] parts) => parts.SelectMany(part => All(part.Inner).Prepend(part));

    /// <summary>Names the part in an error message, after "the".</summary>
    public override string ToString() =>
        StoredText.Quote(path is [] ? $"unnamed part ({kind})" : $"part \"{string.Join('/', FullPath)}\" ({kind})");
}
