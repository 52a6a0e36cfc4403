namespace Sketch.Linq.Keys;

/// <summary>A hash function for encoded keys: this library's own, or that of another system such as Redis.</summary>
internal interface IKeyHash
{
    ulong Of(KeyForm form, scoped ReadOnlySpan<byte> payload);
}
