namespace Sketch.Linq.Sketches.ClassicDistinct;

/// <summary>
/// LogLog (Durand and Flajolet, 2003). A hash picks a register, which keeps the highest rank of a first set bit, and the
/// estimate is α·m·2^(mean register). Its analysis needs an ideal hash, so it takes the key's hash as it is.
/// </summary>
internal sealed class LogLog(LogLogPlan plan) : HashSink, IEstimating<LogLog>
{
    // e^-γ / √2, the limit of α for many registers.
    private const double Alpha = 0.3970118;

    private readonly byte[] _registers = new byte[plan.Registers];
    private long _sum;
    private int _used;
    private Estimate? _estimate;

    public override void Add(ulong hash) => AddBlock(new(in hash));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        byte[] registers = _registers;
        ulong mask = (ulong)registers.Length - 1;
        foreach (ulong hash in hashes)
        {
            Raise(ref registers[hash & mask], BitOperations.LeadingZeroCount(hash | mask) + 1);
        }
    }

    public Estimate Read() => _estimate ??= _used == 0 ? Estimate.Exact(0) : plan.Around(Math.Max(_used, Count()));

    public void Merge(LogLog other)
    {
        byte[] theirs = other._registers;
        for (int i = 0; i < theirs.Length; i++)
        {
            Raise(ref _registers[i], theirs[i]);
        }
    }

    public void Clear()
    {
        Array.Clear(_registers);
        _sum = 0;
        _used = 0;
        _estimate = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(ref byte register, int rank)
    {
        if (rank > register)
        {
            _used += register == 0 ? 1 : 0;
            _sum += rank - register;
            register = (byte)rank;
            _estimate = null;
        }
    }

    private double Count()
    {
        double m = _registers.Length;
        double mean = _sum / m;

        // The formula assumes that ranks go on below 0, so it is far too high while registers are empty. If a share e of them is empty, a
        // share e² would be at -1 or below, e⁴ at -2 or below, and so on. Ertl (2017) corrects HyperLogLog in the same way.
        for (double share = Math.Pow(1 - (_used / m), 2); share > 1e-12; share *= share)
        {
            mean -= share;
        }

        // The second term takes out the bias of raising 2 to a noisy mean.
        return Alpha * m * Math.Exp((mean * Math.Log(2)) - (LogLogPlan.ErrorFactor * LogLogPlan.ErrorFactor / (2 * m)));
    }
}
