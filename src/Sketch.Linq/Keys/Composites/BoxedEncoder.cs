namespace Sketch.Linq.Keys;

/// <summary>Encodes nullable values, tuples and pairs under Native AOT, where no code can be generated. It boxes each key.</summary>
internal sealed class BoxedEncoder<T>(string name) : KeyEncoder<T>(name)
{
    private readonly WriteMembers<object?> _write = BoxedWriter.For(typeof(T));

    public override void Encode(T key, ref KeyWriter writer) => _write(key, ref writer);
}
