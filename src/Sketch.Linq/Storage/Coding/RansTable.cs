namespace Sketch.Linq.Storage;

/// <summary>
/// The probability table of <see cref="Rans"/>. It divides 4,096 slots among the byte values in proportion to their chances, and encodes or
/// decodes one byte at a time.
/// </summary>
internal sealed class RansTable
{
    /// <summary>A probability of 1 in fixed point. The chances of a table add up to this.</summary>
    public const ulong Certain = 1UL << 32;

    /// <summary>The initial value of a coder state, and also its minimum.</summary>
    public const uint LeastState = 1 << 16;

    private const int SlotBits = 12;
    private const int Slots = 1 << SlotBits;

    // These arrays are inline, which saves a load and a bounds check on each lookup.
    private Shares _shares;
    private Owners _owners;

    /// <param name="chances">The probability of each byte value that can occur. Each gets at least one slot, however unlikely.</param>
    /// <param name="spacing">The distance between those values: chance i belongs to the byte i · spacing.</param>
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

    /// <summary>
    /// Adds a byte to the state, after moving the state's low word to the output if the state would overflow. To avoid a branch, the word
    /// is always written, but counted only if it was needed.
    /// </summary>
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

    // For each byte value, the high 16 bits are its number of slots, and the low 16 bits are its first slot.
    [InlineArray(256)]
    private struct Shares
    {
        private uint _first;
    }

    // For each slot, the byte value that it belongs to.
    [InlineArray(Slots)]
    private struct Owners
    {
        private byte _first;
    }
}
