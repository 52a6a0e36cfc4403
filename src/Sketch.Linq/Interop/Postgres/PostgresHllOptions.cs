namespace Sketch.Linq;

/// <summary>The parameters of PostgreSQL's type <c>hll(log2m, regwidth, expthresh, sparseon)</c>, and the seed of its hashes.</summary>
/// <remarks>The defaults are the server's. The server unites two values, or stores one in a column, only if all four match.</remarks>
public sealed record PostgresHllOptions
{
    /// <summary>Gets <c>log2m</c>, from 4 to 17: there are 2^log2m registers. The default is 11.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int Log2m { get; init => field = Check(value, value is >= 4 and <= 17, nameof(Log2m), "from 4 to 17"); } = 11;

    /// <summary>Gets <c>regwidth</c>, the bits in a register, from 1 to 7. The default is 5.</summary>
    /// <remarks>Above 5, the server's own <c>hll_cardinality</c> can overflow and give NaN.</remarks>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int RegisterWidth { get; init => field = Check(value, value is >= 1 and <= 7, nameof(RegisterWidth), "from 1 to 7"); } = 5;

    /// <summary>
    /// Gets <c>expthresh</c>, how many keys are counted exactly: 0, a power of two up to 8,192, or the default of -1 for as many 8-byte
    /// hashes as fit in the space that the registers would take.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is none of those.</exception>
    public int ExplicitThreshold
    {
        get;
        init => field = Check(
            value, value is -1 or 0 || (BitOperations.IsPow2(value) && value <= 8192), nameof(ExplicitThreshold),
            "-1, 0 or a power of two up to 8,192");
    } = -1;

    /// <summary>Gets <c>sparseon</c>: whether a mostly empty sketch lists only its nonzero registers. The default is true.</summary>
    public bool Sparse { get; init; } = true;

    /// <summary>Gets the second argument of the <c>hll_hash</c> functions. The default is 0. The bytes don't record it.</summary>
    public int Seed { get; init; }

    private static int Check(int value, bool isValid, string name, string range) =>
        isValid ? value : throw new ArgumentOutOfRangeException(name, value, $"{name} must be {range}.");
}
