using Sketch.Linq.Sketches;
using Sketch.Linq.Storage;

namespace Sketch.Linq.Interop;

/// <summary>One system's HyperLogLog at one size: how a hash reaches a register, and what the bytes are.</summary>
/// <param name="IndexBits">The low bits of a hash that choose its register.</param>
/// <param name="TopRank">The greatest rank, which also stands for all that would be greater.</param>
/// <param name="MostHashes">How many hashes are kept as they are, before they move to registers.</param>
internal abstract record HllFormat(int IndexBits, int TopRank, int MostHashes) : ISketchPlan<Hll>
{
    public int RegisterCount => 1 << IndexBits;

    public long MaxBytes => RegisterCount + (4L * sizeof(ulong) * MostHashes);

    /// <summary>Names the system and its parameters. The text is stored, so it never changes.</summary>
    public abstract string Name { get; }

    public SketchCodec<Hll> Codec => Codecs.Foreign(Name, Write, bytes => Read(bytes) is var sketch && sketch.Format == this
        ? sketch
        : throw new InvalidDataException($"The bytes hold a {sketch.Format.Name} where a {Name} belongs. Load an intact copy."));

    public Hll Create() => new(this);

    /// <summary>What a hash offers its register: k with the chance 2^-k.</summary>
    public abstract int Rank(ulong hash);

    public abstract byte[] Write(Hll sketch);

    /// <summary>Reads this system's bytes, at whatever size they name.</summary>
    public abstract Hll Read(ReadOnlySpan<byte> bytes);
}
