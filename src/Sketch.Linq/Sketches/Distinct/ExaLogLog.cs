namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// The registers of ExaLogLog with t = 2 and d = 24 (Ertl, EDBT 2025). A hash gives its low 2 bits to the update value,
/// the next <see cref="Precision"/> bits to the choice of register, and the rest, as leading zeros, to the level.
/// </summary>
internal sealed class ExaLogLog(uint[] registers) : IDense<ExaLogLog>
{
    private readonly uint[] _registers = registers;
    private RegisterStatistics? _statistics;
    private bool _statisticsAreCurrent;
    private ValueMap? _map;
    private long _hashesInRun;

    public ExaLogLog(int precision)
        : this(new uint[1 << precision])
    {
    }

    public int Precision { get; } = BitOperations.Log2((uint)registers.Length);

    public ReadOnlySpan<uint> Registers
    {
        get
        {
            Settle();
            return _registers;
        }
    }

    /// <inheritdoc cref="HashSink.Limit"/>
    public ulong Limit => _map?.Limit ?? ulong.MaxValue;

    // How many hashes a run of blocks needs before a ValueMap pays off. It takes more if the map would also force a recount.
    private long RunBeforeMap => _statisticsAreCurrent ? _registers.Length / 2 : Math.Max(128, _registers.Length / 20);

    /// <summary>The level of a hash whose level bits are all zero. This level is as likely as the level below it.</summary>
    public static int TopLevel(int precision) => 62 - precision;

    /// <summary>Gives the register that a hash goes to, and the update value that it brings there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Index, int Value) CellOf(ulong hash, int registers)
    {
        ulong lowBits = ((ulong)registers * Register.ValuesPerLevel) - 1;
        int level = BitOperations.LeadingZeroCount(hash | lowBits);
        return ((int)((hash & lowBits) >> 2), (level * Register.ValuesPerLevel) + (int)(hash & 3) + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong hash)
    {
        (int index, int value) = CellOf(hash, _registers.Length);
        Update(index, Register.Of(value));
    }

    /// <summary>Replaces a register, even by one that has seen less. A sliding window does that as values expire.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(int index, uint after)
    {
        uint before = _registers[index];
        _registers[index] = after;
        if (_statisticsAreCurrent && after != before)
        {
            _statistics!.Replace(before, after);
        }
    }

    /// <summary>Announces changes to registers. If they are many, one recount is faster than following each.</summary>
    public void ExpectChanges(int count) => _statisticsAreCurrent &= count < _registers.Length / 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddBlock(ReadOnlySpan<ulong> hashes)
    {
        _hashesInRun += hashes.Length;
        if (_hashesInRun >= RunBeforeMap)
        {
            _statisticsAreCurrent = false;
            (_map ??= new ValueMap(this, _registers)).Add(hashes);
            return;
        }

        foreach (ulong hash in hashes)
        {
            Add(hash);
        }
    }

    void IWeightSink.Add(ulong hash, long weight) => Add(hash);

    public void Settle()
    {
        if (_hashesInRun > 0)
        {
            _map?.Close();
            _hashesInRun = 0;
        }
    }

    /// <summary>Merges a sketch of the same or a higher precision.</summary>
    public void Merge(ExaLogLog other)
    {
        other.Settle();
        _statisticsAreCurrent = false;
        if (other.Precision == Precision)
        {
            Register.Union(_registers, other._registers);
        }
        else
        {
            Fold(other);
        }
    }

    public double Estimate()
    {
        Settle();
        if (!_statisticsAreCurrent)
        {
            (_statistics ??= new RegisterStatistics(Precision)).Recount(_registers);
            _statisticsAreCurrent = true;
        }

        return _statistics!.Estimate;
    }

    public void Clear()
    {
        Settle();
        Array.Clear(_registers);
        _statisticsAreCurrent = false;
    }

    /// <summary>Merges what one register has seen into the register at <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(int index, uint seen) => Replace(index, Register.Union(_registers[index], seen));

    // The index bits that the coarser sketch doesn't use become level bits. They lengthen only those runs of zeros
    // that reached the finer sketch's top level.
    private void Fold(ExaLogLog fine)
    {
        int firstTopValue = (TopLevel(fine.Precision) * Register.ValuesPerLevel) + 1;
        for (int i = 0; i < fine._registers.Length; i++)
        {
            uint register = fine._registers[i];
            int index = i & (_registers.Length - 1);
            int largest = Register.Largest(register);
            if (largest < firstTopValue)
            {
                Update(index, register);
                continue;
            }

            int moreZeros = BitOperations.LeadingZeroCount((uint)i >> Precision) - (32 - (fine.Precision - Precision));
            for (uint seen = Register.Seen(register); seen != 0; seen &= seen - 1)
            {
                int value = largest - Register.FlagCount + BitOperations.TrailingZeroCount(seen);
                Update(index, Register.Of(value < firstTopValue ? value : value + (moreZeros * Register.ValuesPerLevel)));
            }
        }
    }
}
