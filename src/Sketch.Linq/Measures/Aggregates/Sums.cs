namespace Sketch.Linq.Measures;

/// <summary>Makes the <c>Sum</c> and <c>Average</c> measures of one type of number.</summary>
internal static class Sums<TSum, TNumber, TMean>
    where TSum : struct, ISum<TSum, TNumber, TMean>
    where TMean : struct
{
    private static Traits Traits =>
        new(Unsafe.SizeOf<(TSum, long)>(), MergeRefusal: null, TSum.IsExact ? Parallelism.Any : Parallelism.OneThread);

    public static Measure<TSource, TNumber> Sum<TSource>(Func<TSource, TNumber> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new AggregateMeasure<TSource, TSum, TNumber>(
            static () => default,
            (ref sum, item) => sum.Add(selector(item)),
            static (first, second) => first.Plus(second),
            static sum => sum.Total,
            static () => Codecs.Of<TSum>($"sum of {TSum.Name}", static (writer, sum) => sum.Write(writer), TSum.Read),
            Traits)
        {
            Subtraction = TSum.IsExact ? new(static sum => sum.Scale, static (sum, part, scale) => sum.Minus(part, scale)) : null,
        };
    }

    public static Measure<TSource, TMean?> Average<TSource>(Func<TSource, TNumber> selector)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return new AggregateMeasure<TSource, (TSum Sum, long Count), TMean?>(
            static () => default,
            (ref state, item) =>
            {
                TNumber number = selector(item);
                state.Count = checked(state.Count + 1);
                state.Sum.Add(number);
            },
            static (first, second) => (first.Sum.Plus(second.Sum), checked(first.Count + second.Count)),
            static state => state.Count == 0 ? null : state.Sum.MeanOf(state.Count),
            static () => Codecs.Of<(TSum, long)>($"average of {TSum.Name}", Write, Read),
            Traits)
        {
            Subtraction = !TSum.IsExact ? null : new(
                static state => state.Sum.Scale,
                static (state, part, scale) => (state.Sum.Minus(part.Sum, scale), state.Count - part.Count)),
        };

        static void Write(ByteWriter writer, (TSum Sum, long Count) state)
        {
            state.Sum.Write(writer);
            writer.Number(state.Count);
        }

        static (TSum, long) Read(ref ByteReader reader)
        {
            TSum sum = TSum.Read(ref reader);
            long count = reader.Number("count", 1, long.MaxValue);
            StateReader.RequireNoOverflow("its average is larger than any of its numbers can be", () => sum.MeanOf(count));
            return (sum, count);
        }
    }
}
