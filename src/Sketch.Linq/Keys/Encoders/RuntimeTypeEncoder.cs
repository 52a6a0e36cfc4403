namespace Sketch.Linq.Keys;

/// <summary>Encodes each key by its runtime type, as <see cref="RuntimeTypes"/> describes.</summary>
internal sealed class RuntimeTypeEncoder<T>() : KeyEncoder<T>(RuntimeTypes.Name)
{
    public override void Encode(T key, ref KeyWriter writer) => RuntimeTypes.Write(key, ref writer);
}
