namespace Sketch.Linq.Interop;

/// <summary>
/// The HyperLogLog state behind the Redis, PostgreSQL and DataSketches types. It keeps plain hashes while there are few, and then switches
/// to registers of one byte each.
/// </summary>
/// <param name="format">The system and the size.</param>
/// <param name="registers">Registers that were read from bytes, or null. The sketch keeps this array and changes it.</param>
internal sealed class Hll(HllFormat format, byte[]? registers = null) : HashSink, ISketch<Hll>
{
    /// <summary>Stands in for the hash of a key that the other system doesn't count, such as null in PostgreSQL.</summary>
    public const ulong NoKey = long.MaxValue;

    private HashTable _hashes;
    private byte[]? _registers = registers;

    public HllFormat Format { get; private set; } = format;

    /// <summary>Whether the hashes have moved to registers. Only <see cref="Clear"/> undoes that.</summary>
    public bool HasRegisters { get; private set; } = registers is not null;

    /// <summary>The registers, which are empty until <see cref="HasRegisters"/>.</summary>
    public ReadOnlySpan<byte> Registers => HasRegisters ? _registers : [];

    /// <summary>The number of plain hashes, which is 0 once the sketch <see cref="HasRegisters"/>.</summary>
    public int HashCount => _hashes.Count;

    /// <summary>Replaces a real hash that happens to equal <see cref="NoKey"/> with another of the same register and rank.</summary>
    public static ulong OfKey(ulong hash) => hash == NoKey ? ulong.MaxValue : hash;

    public override void Add(ulong hash)
    {
        if (hash != NoKey)
        {
            Insert(hash);
        }
    }

    /// <summary>Adds keys. A lazy sequence is not buffered, so the sketch is up to date if the sequence reads it, or throws.</summary>
    public void AddRange<TKey>(IEnumerable<TKey> keys, KeyHasher<TKey> hasher)
    {
        ArgumentNullException.ThrowIfNull(keys);
        using var items = new Contiguous<TKey>(keys);
        if (items.Exists)
        {
            new KeyBlocks<TKey>(hasher).FeedKeys(items.Span, this);
            return;
        }

        foreach (TKey key in keys)
        {
            Add(hasher.Hash(key));
        }
    }

    /// <summary>Adds a hash without checking for <see cref="NoKey"/>, because stored bytes may hold any value.</summary>
    public void Insert(ulong hash)
    {
        if (HasRegisters)
        {
            ref byte register = ref _registers![(int)hash & (_registers.Length - 1)];
            register = Math.Max(register, (byte)Format.Rank(hash));
            return;
        }

        _hashes.Add(hash);
        if (_hashes.Count > Format.MostHashes)
        {
            MoveToRegisters();
        }
    }

    /// <summary>
    /// Adds another sketch's keys. If it has fewer registers, this sketch shrinks to that size. That is correct only for DataSketches,
    /// where a hash's rank doesn't depend on the number of registers, so callers must refuse other formats of unequal size.
    /// </summary>
    public void Merge(Hll other)
    {
        if (other == this)
        {
            return;
        }

        foreach ((ulong hash, _) in other._hashes)
        {
            Insert(hash);
        }

        if (other.HasRegisters)
        {
            ReadOnlySpan<byte> finer = [];
            if (other.Format.IndexBits < Format.IndexBits)
            {
                finer = Registers;
                Format = other.Format;
                _registers = null;
            }

            MoveToRegisters();
            Fold(finer);
            Fold(other.Registers);
        }
    }

    public void Clear()
    {
        _hashes.Clear();
        _registers.AsSpan().Clear();
        HasRegisters = false;
    }

    public Hll Clone()
    {
        var copy = new Hll(Format);
        copy.Merge(this);
        return copy;
    }

    /// <summary>The plain hashes, sorted as signed numbers, as PostgreSQL stores them.</summary>
    public long[] SortedHashes()
    {
        long[] sorted = new long[HashCount];
        int slot = 0;
        _hashes.CopyEntries(ref slot, MemoryMarshal.Cast<long, ulong>(sorted.AsSpan()), weights: []);
        Array.Sort(sorted);
        return sorted;
    }

    private void MoveToRegisters()
    {
        _registers ??= new byte[Format.RegisterCount];
        HasRegisters = true;
        foreach ((ulong hash, _) in _hashes)
        {
            Insert(hash);
        }

        _hashes = default;
    }

    // Raises each register to the matching values in the source. A longer source wraps around, as the index is a hash's low bits.
    private void Fold(ReadOnlySpan<byte> source)
    {
        byte[] registers = _registers!;
        int step = registers.Length >= Vector<byte>.Count ? Vector<byte>.Count : 1;
        for (int i = 0; i < source.Length; i += step)
        {
            int at = i & (registers.Length - 1);
            if (step == 1)
            {
                registers[at] = Math.Max(registers[at], source[i]);
            }
            else
            {
                Vector.Max(new Vector<byte>(registers, at), new Vector<byte>(source[i..])).CopyTo(registers, at);
            }
        }
    }
}
