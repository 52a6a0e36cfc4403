namespace Sketch.Linq.Keys;

internal sealed class RuntimeTypeEncoder<T>() : KeyEncoder<T>(RuntimeTypes.Name)
{
    public override void Encode(T key, ref KeyWriter writer) => RuntimeTypes.Write(key, ref writer);
}
