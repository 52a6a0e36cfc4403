namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// Scratch memory that makes a long run of blocks cheap. Each register gets a word with a bit for each update value in a range of eight
/// levels, so a hash costs one OR. Once the lowest level is full in every word, the range moves up, and hashes below it are skipped. The
/// rare hash above the range goes straight to the registers.
/// </summary>
internal sealed class ValueMap(ExaLogLog sketch, uint[] registers)
{
    private const uint LowestLevel = 0b1111;

    private uint[]? _words;
    private int _floor;

    // The number of leading words whose lowest level is full. The search for a word with a gap resumes here.
    private int _fullWords;

    /// <summary>The largest hash whose level is not below the range.</summary>
    public ulong Limit => ulong.MaxValue >> _floor;

    private Span<uint> Words => _words.AsSpan(0, registers.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(scoped ReadOnlySpan<ulong> hashes)
    {
        if (_words is null)
        {
            _words = ArrayPool<uint>.Shared.Rent(registers.Length);
            Words.Clear();
        }

        Unsafe.SkipInit(out HashBlock first);
        Unsafe.SkipInit(out HashBlock second);
        if (_floor > 0)
        {
            Span<ulong> kept = first.Take(hashes.Length);
            hashes = kept[..LaneLoop.Map<Unchanged>(hashes, kept, 0, 0, Limit)];
        }

        Span<uint> words = Words;
        foreach (ulong above in MapKernel.Mark(words, _floor, hashes, second.Take(hashes.Length)))
        {
            sketch.Add(above);
        }

        while (_fullWords < words.Length && (words[_fullWords] & LowestLevel) == LowestLevel)
        {
            _fullWords++;
        }

        // The range stays below the top level, because from there on a level is no longer the hash's count of leading zeros.
        if (_fullWords == words.Length && _floor + MapKernel.Levels < ExaLogLog.TopLevel(sketch.Precision))
        {
            MoveToRegisters();
            _floor = _floor + 1;
            _fullWords = 0;
        }
    }

    /// <summary>Moves everything into the registers, and gives the memory back until the next block.</summary>
    public void Close()
    {
        if (_words is not null)
        {
            MoveToRegisters();
            ArrayPool<uint>.Shared.Return(_words);
            _words = null;
            _floor = 0;
            _fullWords = 0;
        }
    }

    /// <summary>Merges each word into its register, and shifts its lowest level out.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void MoveToRegisters()
    {
        if (!Vector.IsHardwareAccelerated)
        {
            MoveSingly(Words);
            return;
        }

        // There are at least 16 registers, so they are whole vectors.
        Span<Vector<uint>> words = MemoryMarshal.Cast<uint, Vector<uint>>(Words);
        Span<Vector<uint>> targets = MemoryMarshal.Cast<uint, Vector<uint>>(registers.AsSpan());
        var firstValue = new Vector<uint>((uint)(_floor * Register.ValuesPerLevel) + 1);
        for (int i = 0; i < words.Length; i++)
        {
            targets[i] = Register.Union(targets[i], Register.OfBits(words[i], firstValue));
            words[i] >>>= Register.ValuesPerLevel;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveSingly(Span<uint> words)
    {
        for (int i = 0; i < words.Length; i++)
        {
            if (words[i] != 0)
            {
                int top = BitOperations.Log2(words[i]);
                uint flags = (uint)(((ulong)words[i] << Register.FlagCount) >> top) & Register.FlagMask;
                registers[i] = Register.Union(registers[i], Register.Of((_floor * Register.ValuesPerLevel) + 1 + top) | flags);
                words[i] >>= Register.ValuesPerLevel;
            }
        }
    }
}
