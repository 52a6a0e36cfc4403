using Sketch.Linq.Hashing;
using Sketch.Linq.Vectors;

namespace Sketch.Linq.Sketches.Distinct;

/// <summary>
/// Scratch memory that makes a long run of blocks cheap. Each register gets a word with a bit for each update value of
/// eight levels, so a hash costs one OR. Once the lowest level is full in every word, the window moves up, and hashes
/// below it are dropped unseen. The rare hash above the window goes straight to the registers.
/// </summary>
internal sealed class ValueMap(ExaLogLog sketch, uint[] registers)
{
    private const uint LowestLevel = 0b1111;

    private uint[]? _words;
    private int _floor;

    // The words before this one have their lowest level full, so the search for one that hasn't never starts again.
    private int _full;

    /// <summary>The largest hash that is not below the window.</summary>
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

        while (_full < words.Length && (words[_full] & LowestLevel) == LowestLevel)
        {
            _full++;
        }

        // The window stays below the top level, where a level stops being the hash's own count of leading zeros.
        if (_full == words.Length && _floor + MapKernel.Levels < ExaLogLog.TopLevel(sketch.Precision))
        {
            MoveToRegisters();
            (_floor, _full) = (_floor + 1, 0);
        }
    }

    /// <summary>Moves everything into the registers, and gives the memory back until the next block.</summary>
    public void Close()
    {
        if (_words is not null)
        {
            MoveToRegisters();
            ArrayPool<uint>.Shared.Return(_words);
            (_words, _floor, _full) = (null, 0, 0);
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
