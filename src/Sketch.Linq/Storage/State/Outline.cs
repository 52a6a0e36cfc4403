namespace Sketch.Linq.Storage;

/// <summary>Describes one part of a measure, such as the count in a <c>Zip</c> of a count and a sum.</summary>
/// <param name="Path">The names that <c>Named</c> gave to the part and to the zips around it, the outermost first.</param>
/// <param name="Kind">What it computes, and at which accuracy.</param>
/// <param name="Inner">The measure that it keeps for each of its keys, if it has one.</param>
internal sealed record OutlinePart(string[] Path, string Kind, Outline? Inner);

/// <summary>The description of a measure that is stored with its state. Selectors can't be described, so they are left out.</summary>
/// <param name="Text">Describes the whole measure, without the names of its parts.</param>
/// <param name="Parts">Its parts in the order of their states, however its zips are nested.</param>
internal sealed record Outline(string Text, OutlinePart[] Parts)
{
    public bool HasNames => Parts.Any(part => part.Path.Length > 0 || part.Inner is { HasNames: true });

    public static Outline Of(string kind, Outline? inner = null) =>
        new(inner is null ? kind : $"{kind}, {inner.Text}", [new([], StoredText.AsStored(kind), inner)]);

    public Outline And(Outline second) => new($"({Text}; {second.Text})", [.. Parts, .. second.Parts]);

    public Outline After(string word) => new($"{word} {Text}", [.. Parts.Select(part => part with { Kind = $"{word} {part.Kind}" })]);

    public Outline Named(string name) => new(Text, [.. Parts.Select(part => part with { Path = [name, .. part.Path] })]);

    public void Write(ByteWriter writer)
    {
        writer.Number(Parts.Length);
        foreach ((string[] path, string kind, Outline? inner) in Parts)
        {
            writer.Number(path.Length);
            Array.ForEach([.. path, kind], text => writer.Sized(Encoding.UTF8.GetBytes(text)));
            int start = writer.Length;
            inner?.Write(writer);
            writer.EndBlock(start);
        }
    }
}
