namespace Sketch.Linq;

/// <summary>A fixed number of approximate counters that take one or two bytes each, for when there are very many.</summary>
/// <remarks>
/// Each is an unbiased Morris counter, and is exact while small. With the default range of 2^32, the standard error is 21% for
/// one byte and 1.1% for two. A table is not safe to change from several threads at once.
/// </remarks>
/// <example>
/// <code>
/// var views = new MorrisCounterTable(length: 100_000_000, bytesPerCounter: 1);
/// views.Increment(pageId);
/// Estimate count = views[pageId];
/// </code>
/// </example>
public sealed class MorrisCounterTable
{
    private readonly byte[]? _narrow;
    private readonly ushort[]? _wide;
    private readonly CompactScale _levels;
    private RandomStream _random;

    /// <summary>Creates a table of counters at 0.</summary>
    /// <param name="length">The number of counters.</param>
    /// <param name="bytesPerCounter">1 or 2.</param>
    /// <param name="maxCount">The largest count to allow for. A smaller one gives a smaller error.</param>
    /// <param name="delta">The probability that a counter's true count is outside its bounds, above 0 and below 1.</param>
    /// <param name="options">The random seed.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    /// <exception cref="ArgumentException">The options choose another algorithm than Morris.</exception>
    public MorrisCounterTable(
        int length, int bytesPerCounter, long maxCount = 1L << 32, double delta = Defaults.Delta, CountOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Array.MaxLength);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxCount);
        if (bytesPerCounter is not (1 or 2))
        {
            throw new ArgumentOutOfRangeException(
                nameof(bytesPerCounter), bytesPerCounter, "A counter takes 1 or 2 bytes. With 4, an array of uint counts exactly.");
        }

        _random = new(RandomUse.CounterTable, MorrisCounter.SeedOf(options));
        _levels = CompactScale.For((1 << (8 * bytesPerCounter)) - 1, maxCount, Accuracy.CheckDelta(delta))
            ?? throw new ArgumentOutOfRangeException(
                nameof(delta), delta, "Counters of this width can't reach maxCount at so small a delta. Use a larger delta or 2 bytes.");
        _narrow = bytesPerCounter == 1 ? new byte[length] : null;
        _wide = bytesPerCounter == 2 ? new ushort[length] : null;
        Length = length;
    }

    /// <summary>Gets the number of counters.</summary>
    public int Length { get; }

    /// <summary>Gets the standard deviation of a large count's estimate, as a share of the count. Smaller counts have less.</summary>
    public double RelativeStandardError => _levels.Scale.ExactLimit == _levels.Top ? 0 : Math.Sqrt(_levels.Scale.Growth / 2);

    /// <summary>Gets a counter's estimate. A counter that has run out of range stays at its top, and its upper bound is infinite.</summary>
    /// <param name="index">The counter, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the table.</exception>
    public Estimate this[int index] => _levels.Read(LevelAt(index));

    /// <summary>Adds 1 to a counter.</summary>
    /// <param name="index">The counter, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the table.</exception>
    public void Increment(int index)
    {
        int level = LevelAt(index);
        if (level < _levels.Top && _random.NextUnit() * _levels.Scale.StepAt(level) <= 1)
        {
            SetLevel(index, level + 1);
        }
    }

    /// <summary>Adds to a counter.</summary>
    /// <param name="index">The counter, from 0.</param>
    /// <param name="count">How much to add, which is 0 or more.</param>
    /// <remarks>
    /// A call draws one random number for each level that the counter climbs: at most 255 with one byte, and 65,535 with two.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the table, or the count is negative.</exception>
    public void Add(int index, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        int level = LevelAt(index);
        int certain = (int)Math.Clamp(_levels.Scale.ExactLimit - level, 0, count);
        level += certain;
        count -= certain;

        // The gap is the number of events until the next level. Its distribution is geometric, and so memoryless: if the count runs out
        // partway through a gap, the next call can draw a new one without bias.
        while (level < _levels.Top && count > 0)
        {
            long gap = MorrisScale.DrawGap(1 / _levels.Scale.StepAt(level), _random.Next());
            level += gap <= count && gap < long.MaxValue ? 1 : 0;
            count -= gap;
        }

        SetLevel(index, level);
    }

    /// <summary>Sets every counter to 0.</summary>
    public void Clear()
    {
        _narrow.AsSpan().Clear();
        _wide.AsSpan().Clear();
    }

    private int LevelAt(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Length);
        return _narrow?[index] ?? _wide![index];
    }

    private void SetLevel(int index, int level)
    {
        _narrow?[index] = (byte)level;
        _wide?[index] = (ushort)level;
    }
}
