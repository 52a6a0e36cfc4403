namespace Sketch.Linq.Interop;

/// <summary>One system's HyperLogLog at one size: how a hash reaches a register, and what the bytes are.</summary>
/// <param name="IndexBits">How many low bits of a hash choose its register.</param>
/// <param name="TopRank">The greatest value of a register. Higher ranks are capped to it.</param>
/// <param name="MostHashes">How many hashes are kept as they are, before they move to registers.</param>
internal abstract record HllFormat(int IndexBits, int TopRank, int MostHashes) : ISketchPlan<Hll>
{
    public int RegisterCount => 1 << IndexBits;

    public long MaxBytes => RegisterCount + (4L * sizeof(ulong) * MostHashes);

    /// <summary>Names the system and its parameters. The text is part of stored states, so it must never change.</summary>
    public abstract string Name { get; }

    public SketchCodec<Hll> Codec => Codecs.Foreign(Name, Write, bytes => Read(bytes) is var sketch && sketch.Format == this
        ? sketch
        : throw new InvalidDataException($"The bytes hold a {sketch.Format.Name} where a {Name} belongs. Load an intact copy."));

    public Hll Create() => new(this);

    /// <summary>The rank of a hash, which is k with probability 2^-k. A register keeps the greatest rank that it has seen.</summary>
    public abstract int Rank(ulong hash);

    public abstract byte[] Write(Hll sketch);

    /// <summary>Reads this system's bytes, at whatever size they name.</summary>
    public abstract Hll Read(ReadOnlySpan<byte> bytes);
}
