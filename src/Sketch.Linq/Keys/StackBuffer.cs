namespace Sketch.Linq.Keys;

/// <summary>Room for a typical key's bytes. Unlike stackalloc, it lets its method be inlined and tiered.</summary>
[InlineArray(Length)]
internal struct StackBuffer
{
    public const int Length = 256;

    private byte _first;
}
