namespace Sketch.Linq;

/// <summary>Says what makes two keys the same, as an <see cref="IEqualityComparer{T}"/> does for <c>Distinct()</c>.</summary>
/// <typeparam name="T">The key type.</typeparam>
/// <remarks>
/// Keys are the same when <see cref="Encode"/> writes the same parts for them. An encoder is shared between threads, so it must keep no
/// state. If you write parts in a loop, write their number first. Otherwise an empty list and a list of one empty string are the same key.
/// </remarks>
/// <example>
/// <code>
/// sealed class UserKeys() : KeyEncoder&lt;User&gt;("user-v1")
/// {
///     public override void Encode(User key, ref KeyWriter writer) => writer.Write((key.Tenant, key.Id));
/// }
/// </code>
/// </example>
public abstract class KeyEncoder<T>
{
    /// <summary>Creates an encoder.</summary>
    /// <param name="name">
    /// Identifies the encoding. Sketches merge and load only under the same name, so change it whenever
    /// <see cref="Encode"/> starts to write something else.
    /// </param>
    /// <exception cref="ArgumentException"><paramref name="name"/> is null or blank.</exception>
    protected KeyEncoder(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
    }

    /// <summary>Gets the name that identifies this encoding in stored sketches and in error messages.</summary>
    public string Name { get; }

    /// <summary>Whether another process would give the same hashes, so that a sketch may be stored.</summary>
    internal virtual bool IsPortable => true;

    /// <summary>Tells apart keys whose hashes are equal. It is null where 64 bits of hash are enough.</summary>
    internal virtual IEqualityComparer<T>? Comparer => null;

    /// <summary>An encoder with the same hashes that never throws on collisions, for callers that check <see cref="Comparer"/>.</summary>
    internal virtual KeyEncoder<T> AllowingCollisions => this;

    /// <summary>Writes the parts that identify a key.</summary>
    /// <param name="key">The key, which may be null if the source has null keys.</param>
    /// <param name="writer">The writer that receives the parts.</param>
    public abstract void Encode(T key, ref KeyWriter writer);

    /// <summary>Whether sketches made with the two encoders may be combined.</summary>
    internal virtual bool AgreesWith(KeyEncoder<T> other) => Name == other.Name;

    /// <summary>Hashes one key. An override may bypass the <see cref="KeyWriter"/> for speed, but must return the same hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal virtual ulong Hash(T key, in KeyHash hash) => HashForm(key, in hash);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal virtual void HashBlock(ReadOnlySpan<T> keys, Span<ulong> hashes, in KeyHash hash)
    {
        for (int i = 0; i < keys.Length; i++)
        {
            hashes[i] = Hash(keys[i], in hash);
        }
    }

    /// <summary>Hashes a block of keys, and may leave out the hashes above <paramref name="limit"/> if that saves time.</summary>
    /// <returns>How many hashes it wrote.</returns>
    internal virtual int HashBlock(ReadOnlySpan<T> keys, Span<ulong> hashes, in KeyHash hash, ulong limit)
    {
        HashBlock(keys, hashes, in hash);
        return keys.Length;
    }

    /// <summary>Encodes the key, and hashes the result with the given function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal ulong HashForm<THash>(T key, in THash hash)
        where THash : struct, IKeyHash
    {
        Unsafe.SkipInit(out StackBuffer buffer);
        var writer = new KeyWriter(buffer);
        Encode(key, ref writer);
        ulong result = writer.Finish(in hash);
        writer.Release();
        return result;
    }
}
