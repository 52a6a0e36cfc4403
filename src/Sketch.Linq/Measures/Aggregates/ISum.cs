namespace Sketch.Linq.Measures;

/// <summary>A running sum, whose default is 0. It may hold more than its numbers' own type can.</summary>
/// <remarks><typeparamref name="TNumber"/> is what it adds up, and <typeparamref name="TMean"/> is the type of an average.</remarks>
internal interface ISum<TSelf, TNumber, TMean>
    where TSelf : struct, ISum<TSelf, TNumber, TMean>
{
    /// <summary>Names the numbers in stored bytes, so the text never changes.</summary>
    static abstract string Name { get; }

    /// <summary>Whether any order of the numbers gives the same bits.</summary>
    static virtual bool IsExact => true;

    /// <exception cref="OverflowException">The sum doesn't fit in the type of its numbers.</exception>
    TNumber Total { get; }

    /// <summary>The most decimal places of any of the numbers.</summary>
    int Scale => 0;

    static abstract TSelf Read(ref ByteReader reader);

    void Add(TNumber number);

    TSelf Plus(TSelf other);

    /// <summary>Takes out numbers that were added before. Only an exact sum can.</summary>
    /// <param name="part">Their sum.</param>
    /// <param name="scale">The most decimal places of any number that is left.</param>
    TSelf Minus(TSelf part, int scale) => throw new NotSupportedException();

    TMean MeanOf(long count);

    void Write(ByteWriter writer);
}

/// <summary>An exact sum of longs, kept in 128 bits so that only the final total has to fit in a long.</summary>
internal struct LongSum(Int128 sum) : ISum<LongSum, long, double>
{
    private Int128 _sum = sum;

    public static string Name => "int64";

    public readonly long Total => _sum == (long)_sum ? (long)_sum : throw new OverflowException(FormattableString.Invariant(
        $"The sum is {_sum:N0}, which doesn't fit in a long. Sum decimals or doubles, or use a shorter window."));

    public readonly int Scale => 0;

    public static LongSum Read(ref ByteReader reader) => new(KeyCodec<Int128>.BuiltIn!.Read(ref reader));

    // This needs no check, as it would take 2^64 additions to overflow. Only repeated merges can get that far.
    public void Add(long number) => _sum += number;

    public readonly LongSum Plus(LongSum other) => new(checked(_sum + other._sum));

    public readonly LongSum Minus(LongSum part, int scale) => new(_sum - part._sum);

    public readonly double MeanOf(long count) => (double)_sum / count;

    public readonly void Write(ByteWriter writer) => KeyCodec<Int128>.BuiltIn!.Write(writer, _sum);
}

/// <summary>A sum of doubles. Each addition rounds, so the result depends on the order of the numbers.</summary>
internal struct DoubleSum(double sum) : ISum<DoubleSum, double, double>
{
    public static string Name => "float64";

    public static bool IsExact => false;

    public double Total { get; private set; } = sum;

    public static DoubleSum Read(ref ByteReader reader) => new(KeyCodec<double>.BuiltIn!.Read(ref reader));

    public void Add(double number) => Total += number;

    public readonly DoubleSum Plus(DoubleSum other) => new(Total + other.Total);

    public readonly double MeanOf(long count) => Total / count;

    public readonly void Write(ByteWriter writer) => KeyCodec<double>.BuiltIn!.Write(writer, Total);
}
