using System.Collections.Immutable;

namespace Sketch.Linq.Keys;

/// <summary>Writes a sequence's items between an opening and a closing tag, so that ([1], [2, 3]) differs from ([1, 2], [3]).</summary>
internal static class Sequences
{
    public static void Write<T>(IEnumerable<T>? items, ref KeyWriter writer)
    {
        if (items is null or ImmutableArray<T> { IsDefault: true } or ArraySegment<T> { Array: null })
        {
            writer.WriteTag(KeyForm.Null);
            return;
        }

        writer.WriteTag(KeyForm.Members);
        switch (items)
        {
            case T[] array:
                WriteEach(new ReadOnlySpan<T>(array), ref writer);
                break;
            case List<T> list when list.GetType() == typeof(List<T>):
                WriteEach<T>(CollectionsMarshal.AsSpan(list), ref writer);
                break;
            default:
                foreach (T item in items)
                {
                    writer.Write(item);
                }

                break;
        }

        writer.WriteTag(KeyForm.End);
    }

    private static void WriteEach<T>(ReadOnlySpan<T> items, ref KeyWriter writer)
    {
        foreach (T item in items)
        {
            writer.Write(item);
        }
    }
}
