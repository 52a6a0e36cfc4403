namespace Sketch.Linq.Storage;

/// <summary>Shares 4,096 slots among the bytes that can occur, and codes one byte into or out of a state of <see cref="Rans"/>.</summary>
internal sealed class RansTable
{
    /// <summary>What the chances add up to.</summary>
    public const ulong Certain = 1UL << 32;

    /// <summary>Where a state starts, and what it never falls below.</summary>
    public const uint LeastState = 1 << 16;

    private const int SlotBits = 12;
    private const int Slots = 1 << SlotBits;

    // Held inline, which spares each look-up a load and a bounds check.
    private Shares _shares;
    private Owners _owners;

    /// <param name="chances">Those of the bytes that can occur. Each gets a slot, however small its chance.</param>
    /// <param name="spacing">Those bytes are the multiples of this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RansTable(ReadOnlySpan<ulong> chances, int spacing)
    {
        ulong sum = 0;
        for (int i = 0, start = 0; i < chances.Length; i++)
        {
            sum += chances[i];
            int end = i + 1 + (int)(sum * (ulong)(Slots - chances.Length) / Certain);
            _shares[i * spacing] = (uint)(((end - start) << 16) | start);
            _owners[start..end].Fill((byte)(i * spacing));
            start = end;
        }
    }

    /// <summary>First sheds the state's low word if it would overflow. It writes a word either way, to spare a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Encode(uint state, byte symbol, Span<ushort> words, ref int count)
    {
        uint share = _shares[symbol];
        uint size = share >> 16;
        int sheds = state >> (32 - SlotBits) >= size ? 1 : 0;
        words[count] = (ushort)state;
        count += sheds;
        state >>= sheds * 16;
        return state + (ushort)share + (state / size * (Slots - size));
    }

    /// <summary>Undoes <see cref="Encode"/>. It reads a word whether or not the state needs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Decode(ref uint state, Span<ushort> words, ref int count)
    {
        byte symbol = _owners[(int)(state & (Slots - 1))];
        uint share = _shares[symbol];
        uint rest = ((share >> 16) * (state >> SlotBits)) + ((state - share) & (Slots - 1));
        int needs = rest < LeastState ? 1 : 0;
        state = (rest << (needs * 16)) | (uint)(words[count] & -needs);
        count += needs;
        return symbol;
    }

    // A byte's number of slots, above the 16 bits of its first slot.
    [InlineArray(256)]
    private struct Shares
    {
        private uint _first;
    }

    [InlineArray(Slots)]
    private struct Owners
    {
        private byte _first;
    }
}
