namespace Sketch.Linq.Measures;

/// <summary>
/// An exact sum of decimals. Decimal's own addition rounds beyond 28 or 29 digits, so its result depends on the order of the numbers.
/// </summary>
internal struct DecimalSum : ISum<DecimalSum, decimal, decimal>
{
    private const int MostScale = 28;
    private const int DecimalBits = 96;

    // The most bits at which two values can still be added in an Int128 without overflow.
    private const int SmallBits = 125;

    private static readonly Int128[] Powers = [.. Enumerable.Range(0, MostScale + 1).Select(n => (Int128)BigInteger.Pow(10, n))];

    // The sum is (_small + _large) / 10^_scale, and at least one of the two is 0. The scale is the greatest of any number so far.
    private Int128 _small;
    private readonly BigInteger _large;
    private readonly int _scale;

    private DecimalSum(Int128 digits, int scale) => (_small, _scale) = (digits, scale);

    private DecimalSum(BigInteger digits, int scale)
    {
        (_small, _large) = digits.GetBitLength() <= SmallBits ? ((Int128)digits, BigInteger.Zero) : (0, digits);
        _scale = scale;
    }

    public static string Name => "decimal";

    public readonly decimal Total => IsDecimal ? ToDecimal(_small, _scale) : Rounded(divisor: 1, _scale);

    public readonly int Scale => _scale;

    private readonly bool IsDecimal => _large.IsZero && BitsOf(_small) <= DecimalBits;

    private readonly BigInteger Digits => _large + _small;

    public static DecimalSum Read(ref ByteReader reader) =>
        new(KeyCodec<BigInteger>.BuiltIn!.Read(ref reader), (int)reader.Number("scale of a sum", 0, MostScale));

    public void Add(decimal number)
    {
        Span<int> bits = stackalloc int[4];
        _ = decimal.GetBits(number, bits);
        var size = new Int128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        Int128 digits = decimal.IsNegative(number) ? -size : size;
        if (number.Scale == _scale && IsSmallAt(_scale))
        {
            _small += digits;
        }
        else
        {
            this = Plus(new(digits, number.Scale));
        }
    }

    public readonly DecimalSum Plus(DecimalSum other)
    {
        int scale = Math.Max(_scale, other._scale);
        return IsSmallAt(scale) && other.IsSmallAt(scale)
            ? new(SmallAt(scale) + other.SmallAt(scale), scale)
            : new DecimalSum((Digits * Powers[scale - _scale]) + (other.Digits * Powers[scale - other._scale]), scale);
    }

    public readonly DecimalSum Minus(DecimalSum part, int scale)
    {
        DecimalSum rest = Plus(part._large.IsZero ? new(-part._small, part._scale) : new DecimalSum(-part._large, part._scale));
        return rest._scale == scale && rest._large.IsZero ? rest : new DecimalSum(rest.Digits / Powers[rest._scale - scale], scale);
    }

    public readonly decimal MeanOf(long count) => IsDecimal ? Total / count : Rounded(count, MostScale);

    public readonly void Write(ByteWriter writer)
    {
        KeyCodec<BigInteger>.BuiltIn!.Write(writer, Digits);
        writer.Number(_scale);
    }

    private static int BitsOf(Int128 digits) => 128 - (int)Int128.LeadingZeroCount(Int128.Abs(digits));

    private static decimal ToDecimal(Int128 digits, int scale)
    {
        Int128 size = Int128.Abs(digits);
        return new((int)size, (int)(size >> 32), (int)(size >> 64), digits < 0, (byte)scale);
    }

    // Whether the digits fit in SmallBits at a greater scale. Each factor of ten adds less than four bits.
    private readonly bool IsSmallAt(int scale) => _large.IsZero && BitsOf(_small) + (4 * (scale - _scale)) <= SmallBits;

    private readonly Int128 SmallAt(int scale) => scale == _scale ? _small : _small * Powers[scale - _scale];

    /// <summary>Divides the sum, keeping as many decimal places as fit, up to <paramref name="scale"/>. A half rounds to even.</summary>
    private readonly decimal Rounded(long divisor, int scale)
    {
        BigInteger size = BigInteger.Abs(Digits), below = (BigInteger)divisor * Powers[_scale];
        for (; scale >= 0; scale--)
        {
            (BigInteger digits, BigInteger rest) = BigInteger.DivRem(size * Powers[scale], below);
            digits += 2 * rest > below || (2 * rest == below && !digits.IsEven) ? 1 : 0;
            if (digits.GetBitLength() <= DecimalBits)
            {
                return ToDecimal((Int128)digits * Digits.Sign, scale);
            }
        }

        throw new OverflowException("The sum is beyond ±7.9e28, and doesn't fit in a decimal. Sum doubles, or use a shorter window.");
    }
}
