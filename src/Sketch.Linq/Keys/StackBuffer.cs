namespace Sketch.Linq.Keys;

/// <summary>Stack space for the bytes of a typical key. Unlike stackalloc, it doesn't prevent inlining or tiered compilation.</summary>
[InlineArray(Length)]
internal struct StackBuffer
{
    public const int Length = 256;

    private byte _first;
}
