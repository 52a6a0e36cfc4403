namespace Sketch.Linq.Keys;

/// <summary>Sequences of one collection type, by their items.</summary>
internal sealed class ItemsEncoder<TSequence, T>(string name) : KeyEncoder<TSequence>(name)
    where TSequence : IEnumerable<T>?
{
    public override void Encode(TSequence key, ref KeyWriter writer) => Sequences.Write(key, ref writer);
}
