namespace Sketch.Linq.Hashing;

/// <summary>Room for one block of hashes on the stack.</summary>
[InlineArray(Length + WordsPerLine - 1)]
internal struct HashBlock
{
    /// <summary>The most hashes in a block: few enough to stay in the first-level cache beside a sketch.</summary>
    public const int Length = 512;

    private const int WordsPerLine = 8;

    private ulong _first;

    /// <summary>Returns a span that starts on a cache line, because a vector store that straddles two lines costs double.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe Span<ulong> Take(int length) =>
        ((Span<ulong>)this).Slice((int)((0 - (nuint)Unsafe.AsPointer(ref _first)) / sizeof(ulong) % WordsPerLine), length);
}
