using Sketch.Linq.Accumulators;
using Sketch.Linq.Keys;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Interop;

/// <summary>A HyperLogLog of any system: a few hashes as they are, and then registers of a byte each.</summary>
/// <param name="format">The system and the size.</param>
/// <param name="registers">Loaded registers, which it takes over.</param>
internal sealed class Hll(HllFormat format, byte[]? registers = null) : HashSink, ISketch<Hll>
{
    /// <summary>The hash of a key that the other system skips.</summary>
    public const ulong NoKey = long.MaxValue;

    private HashTable _hashes;
    private byte[]? _registers = registers;

    public HllFormat Format { get; private set; } = format;

    /// <summary>Whether the hashes have moved to registers. There is no way back.</summary>
    public bool HasRegisters { get; private set; } = registers is not null;

    /// <summary>None until <see cref="HasRegisters"/>.</summary>
    public ReadOnlySpan<byte> Registers => HasRegisters ? _registers : [];

    /// <summary>0 once it <see cref="HasRegisters"/>.</summary>
    public int HashCount => _hashes.Count;

    /// <summary>Keeps a real key from passing for <see cref="NoKey"/>. Its stand-in has the same register and rank.</summary>
    public static ulong OfKey(ulong hash) => hash == NoKey ? ulong.MaxValue : hash;

    public override void Add(ulong hash)
    {
        if (hash != NoKey)
        {
            Insert(hash);
        }
    }

    /// <summary>No key waits in a buffer, so the source may use this sketch, or throw.</summary>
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

    /// <summary>Adds a hash that was stored, which may have any value.</summary>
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

    /// <summary>Fewer registers on the other side fold ours, which is sound only where a rank doesn't depend on the size.</summary>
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
                (Format, _registers) = (other.Format, null);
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

    /// <summary>In rising order as signed numbers.</summary>
    public long[] SortedHashes()
    {
        (long[] sorted, int count) = (new long[HashCount], 0);
        foreach ((ulong hash, _) in _hashes)
        {
            sorted[count++] = (long)hash;
        }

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
