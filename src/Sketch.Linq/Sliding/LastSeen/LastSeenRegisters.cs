namespace Sketch.Linq.Sliding;

/// <summary>
/// The ExaLogLog registers of a window (after Chabchoub and Hébrail, "Sliding HyperLogLog", 2010). A register depends only on which
/// update values it has seen, so each of those cells has the step that last set it. The memory doesn't depend on the number of steps.
/// </summary>
/// <param name="precision">There are 2^precision registers.</param>
/// <param name="anyStep">Any step of the window.</param>
internal sealed class LastSeenRegisters(int precision, long anyStep)
{
    // The search for expired cells skips a block of this many registers at a time.
    private const int BlockLength = 64;
    private const int LengthUnit = 2 * Register.ValuesPerLevel;
    private const int NeverExpires = int.MaxValue;

    // For each register, a stamp for each value from 1 up. A stamp is a step less the origin, and 0 means that the cell is not set.
    private readonly int[][] _stamps = [.. Enumerable.Repeat<int[]>([], 1 << precision)];
    private long _origin = OriginFor(anyStep);

    // A register's array grows and shrinks with its largest value. Those that are let go are kept here by length, for other registers.
    private readonly Stack<int[]>?[] _spare = new Stack<int[]>[(byte.MaxValue / LengthUnit) + 1];

    // No stamp in a register, or in a block, is less than these. They lag when a cell is set again, which only costs a needless look.
    private readonly int[] _oldest = [.. Enumerable.Repeat(NeverExpires, Math.Max(BlockLength, 1 << precision))];
    private readonly int[] _oldestInBlock = [.. Enumerable.Repeat(NeverExpires, Math.Max(BlockLength, (1 << precision) / BlockLength))];

    public ExaLogLog Registers { get; } = new(precision);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(long step, ReadOnlySpan<ulong> hashes)
    {
        int stamp = StampOf(step);
        Registers.ExpectChanges(hashes.Length);
        for (int at = 0; at < hashes.Length; at++)
        {
            Prefetch.Object(_stamps[ExaLogLog.CellOf(hashes[Math.Min(at + 12, hashes.Length - 1)], _stamps.Length).Index]);
            (int index, int value) = ExaLogLog.CellOf(hashes[at], _stamps.Length);
            Set(index, value, stamp);
        }
    }

    // A step's register has forgotten the values far below its largest. Those can't matter while that step is in the window.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(long step, ExaLogLog sketch)
    {
        int stamp = StampOf(step);
        ReadOnlySpan<uint> registers = sketch.Registers;
        Registers.ExpectChanges(registers.Length);
        for (int index = 0; index < registers.Length; index++)
        {
            int lowest = Register.Largest(registers[index]) - Register.FlagCount;
            for (uint seen = registers[index] == 0 ? 0 : Register.Seen(registers[index]); seen != 0; seen &= seen - 1)
            {
                Set(index, lowest + BitOperations.TrailingZeroCount(seen), stamp);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropBefore(long step)
    {
        int first = FirstStampFrom(step);
        int changes = 0;
        for (int start = 0; start < _oldestInBlock.Length; start += BlockLength)
        {
            for (ulong blocks = Below(_oldestInBlock.AsSpan(start, BlockLength), first); blocks != 0; blocks &= blocks - 1)
            {
                int block = start + BitOperations.TrailingZeroCount(blocks);
                Span<int> oldest = _oldest.AsSpan(block * BlockLength, BlockLength);
                ulong due = Below(oldest, first);
                for (ulong ahead = due; ahead != 0; ahead &= ahead - 1)
                {
                    Prefetch.Object(_stamps[(block * BlockLength) + BitOperations.TrailingZeroCount(ahead)]);
                }

                for (; due != 0; due &= due - 1)
                {
                    int at = BitOperations.TrailingZeroCount(due);
                    Registers.ExpectChanges(++changes);
                    oldest[at] = Expire((block * BlockLength) + at, first);
                }

                Vector128<int> least = Vector128.Create(NeverExpires);
                foreach (Vector128<int> lanes in MemoryMarshal.Cast<int, Vector128<int>>(oldest))
                {
                    least = Vector128.Min(least, lanes);
                }

                _oldestInBlock[block] = Least(least);
            }
        }
    }

    /// <summary>Merges the registers of the steps from one on into a sketch.</summary>
    public void CopyTo(ExaLogLog total, long firstStep)
    {
        int first = FirstStampFrom(firstStep);
        if (_oldestInBlock.Min() >= first)
        {
            total.Merge(Registers);
            return;
        }

        for (int index = 0; index < _stamps.Length; index++)
        {
            total.Update(index, RegisterOf(_stamps[index], first));
        }
    }

    /// <summary>Writes each cell's age in steps, plus one, counted back from the newest. That mostly takes one or two bytes.</summary>
    public void Write(StateWriter writer)
    {
        int newest = _stamps.Max(stamps => stamps.DefaultIfEmpty().Max());
        writer.Step(_origin + newest);
        foreach (int[] stamps in _stamps)
        {
            ReadOnlySpan<int> used = stamps.AsSpan().TrimEnd(0);
            writer.Number(used.Length);
            foreach (int stamp in used)
            {
                writer.Number(stamp == 0 ? 0 : newest - stamp + 1);
            }
        }
    }

    public static LastSeenRegisters Read(ref StateReader reader, int precision)
    {
        reader.Bytes.RequireBytes(1 << precision);
        long newest = reader.Step();
        var cells = new LastSeenRegisters(precision, newest);
        int mostValues = (ExaLogLog.TopLevel(precision) + 1) * Register.ValuesPerLevel;
        for (int index = 0; index < cells._stamps.Length; index++)
        {
            for (int value = 1, count = (int)reader.Number("number of cells", 0, mostValues); value <= count; value++)
            {
                if (reader.Number("age of a cell", 0, WindowSize.MaxSteps) is long age and > 0)
                {
                    reader.Steps.Note(newest + 1 - age);
                    cells.Set(index, value, cells.StampOf(newest + 1 - age));
                }
            }
        }

        return cells;
    }

    private static long OriginFor(long step) => step - WindowSize.MaxSteps - 1;

    /// <summary>Gives a bit for each of a block of stamps, which is set if that stamp is before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Below(ReadOnlySpan<int> stamps, int first)
    {
        ulong bits = 0;
        foreach (Vector256<int> lanes in MemoryMarshal.Cast<int, Vector256<int>>(stamps))
        {
            bits = (bits >> 8) | ((ulong)Vector256.LessThan(lanes, Vector256.Create(first)).ExtractMostSignificantBits() << 56);
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Vector128<int> lanes)
    {
        lanes = Vector128.Min(lanes, Vector128.Shuffle(lanes, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(lanes, Vector128.Shuffle(lanes, Vector128.Create(1, 0, 3, 2)))[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint RegisterOf(ReadOnlySpan<int> stamps, int first)
    {
        int largest = stamps.Length;
        while (largest > 0 && stamps[largest - 1] < first)
        {
            largest--;
        }

        uint flags = 0;
        for (int value = Math.Max(1, largest - Register.FlagCount); value < largest; value++)
        {
            flags |= (stamps[value - 1] >= first ? 1u : 0) << (Register.FlagCount + value - largest);
        }

        return Register.Of(largest) | flags;
    }

    private int FirstStampFrom(long step) => step <= _origin ? 1 : (int)Math.Min(step - _origin, NeverExpires);

    private int StampOf(long step)
    {
        // After a billion steps the origin moves up, so that stamps still fit an int.
        if (step - _origin > 1 << 30)
        {
            int shift = (int)(OriginFor(step) - _origin);
            _origin += shift;
            foreach (int[] stamps in _stamps.Append(_oldest).Append(_oldestInBlock))
            {
                foreach (ref int stamp in stamps.AsSpan())
                {
                    stamp = stamp is 0 or NeverExpires ? stamp : Math.Max(1, stamp - shift);
                }
            }
        }

        return (int)(step - _origin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int index, int value, int stamp)
    {
        int[] stamps = _stamps[index];
        if (stamps.Length < value)
        {
            stamps = Resize(index, value);
        }

        int before = stamps[value - 1];
        stamps[value - 1] = Math.Max(before, stamp);
        if (before == 0)
        {
            Registers.Update(index, Register.Of(value));
            _oldest[index] = Math.Min(_oldest[index], stamp);
            _oldestInBlock[index / BlockLength] = Math.Min(_oldestInBlock[index / BlockLength], stamp);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int[] Resize(int index, int leastLength)
    {
        int[] old = _stamps[index];
        int units = (leastLength + LengthUnit - 1) / LengthUnit;
        int[] stamps = _spare[units]?.TryPop(out int[]? spare) == true ? spare : new int[units * LengthUnit];
        old.AsSpan(0, Math.Min(old.Length, stamps.Length)).CopyTo(stamps);
        Array.Clear(old);
        if (old.Length > 0 && (_spare[old.Length / LengthUnit] ??= new()) is { Count: < 256 } spares)
        {
            spares.Push(old);
        }

        return _stamps[index] = stamps;
    }

    /// <summary>Clears the expired cells of a register, and works the register out from the rest.</summary>
    /// <returns>The least stamp that is left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Expire(int index, int first)
    {
        Span<int> stamps = _stamps[index];
        Vector128<int> least = Vector128.Create(NeverExpires);

        // This ends with a bit for each of the top 64 cells. Those nearly always hold the largest value and the 24 flags below it.
        ulong live = 0;
        foreach (ref Vector128<int> level in MemoryMarshal.Cast<int, Vector128<int>>(stamps))
        {
            Vector128<int> stays = Vector128.GreaterThanOrEqual(level, Vector128.Create(first));
            level &= stays;
            least = Vector128.Min(least, level | (~stays >>> 1));
            live = (live >> 4) | ((ulong)stays.ExtractMostSignificantBits() << 60);
        }

        int gap = BitOperations.LeadingZeroCount(live);
        uint register = gap < 64 - Register.FlagCount
            ? Register.Of(stamps.Length - gap) | ((uint)((live << gap) >> (63 - Register.FlagCount)) & Register.FlagMask)
            : RegisterOf(stamps, first);
        Registers.Replace(index, register);
        if (stamps.Length >= Register.Largest(register) + (3 * LengthUnit))
        {
            Resize(index, Register.Largest(register) + LengthUnit);
        }

        return Least(least);
    }
}
