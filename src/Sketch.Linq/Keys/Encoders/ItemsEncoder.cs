namespace Sketch.Linq.Keys;

/// <summary>Encodes a collection as the sequence of its items.</summary>
internal sealed class ItemsEncoder<TSequence, T>(string name) : KeyEncoder<TSequence>(name)
    where TSequence : IEnumerable<T>?
{
    public override void Encode(TSequence key, ref KeyWriter writer) => Sequences.Write(key, ref writer);
}
