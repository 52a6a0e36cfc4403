namespace Sketch.Linq.Measures;

/// <summary>Makes the <c>Min</c> and <c>Max</c> measures of one type of value.</summary>
internal static class Extremes<T>
    where T : struct
{
    private static readonly (string Name, Type Type)? Unordered = Orders.FindUnordered(typeof(T));

    public static Measure<TSource, T?> Of<TSource>(Func<TSource, T> selector, bool isMax)
    {
        ArgumentNullException.ThrowIfNull(selector);
        string name = isMax ? "Max" : "Min", type = KeyTypes.Display(typeof(T));
        if (default(T) is not (IComparable<T> or IComparable))
        {
            throw new NotSupportedException($"{name} needs values with an order, and {type} has none. Select a member that has one.");
        }

        if (Unordered is (string member, Type memberType))
        {
            throw new NotSupportedException(
                $"{name} needs values with an order, and the member {member} of {type} has none, so it would fail at the first tie. " +
                $"Select something comparable in its place, such as an id, or implement IComparable on {KeyTypes.Display(memberType)}.");
        }

        return new AggregateMeasure<TSource, T?, T?>(
            static () => null,
            (ref best, item) => Offer(ref best, selector(item), isMax),
            (first, second) => Offer(ref first, second!.Value, isMax) ? second : first,
            static best => best,
            () => KeyCodec<T>.BuiltIn is KeyCodec<T> values
                ? Codecs.Of<T?>(
                    $"{(isMax ? "max" : "min")} of {values.Name}",
                    (writer, best) => values.Write(writer, best!.Value),
                    (ref reader) => values.Read(ref reader))
                : throw new NotSupportedException(
                    $"The {name} of {type} can't be stored. Select a built-in scalar or a tuple, or use Aggregate with a StateFormat."),
            new(Unsafe.SizeOf<T?>(), MergeRefusal: null, Parallelism.Any));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Offer(ref T? best, T value, bool isMax)
    {
        if (best is T old)
        {
            int order = Comparer<T>.Default.Compare(value, old);
            order = order != 0 || HaveSameBits(value, old) ? order : CompareStored(value, old);
            if (isMax ? order <= 0 : order >= 0)
            {
                return false;
            }
        }

        best = value;
        return true;
    }

    private static bool HaveSameBits(T first, T second) => !RuntimeHelpers.IsReferenceOrContainsReferences<T>()
        && MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in first)).SequenceEqual(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in second)));

    // Equal values can differ, such as 1.0m and 1.00m. Their stored bytes break the tie, so that the order of the items doesn't matter.
    private static int CompareStored(T first, T second)
    {
        if (KeyCodec<T>.BuiltIn is not KeyCodec<T> values)
        {
            return 0;
        }

        var writer = new ByteWriter();
        values.Write(writer, first);
        int length = writer.Length;
        values.Write(writer, second);
        return writer.Written[..length].SequenceCompareTo(writer.Written[length..]);
    }
}
