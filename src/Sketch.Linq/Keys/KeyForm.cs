namespace Sketch.Linq.Keys;

/// <summary>The canonical forms of a key. The values are the tags that frame members, so they never change.</summary>
internal enum KeyForm : byte
{
    /// <summary>No payload.</summary>
    Null = 0,

    /// <summary>A signed 64-bit integer, little-endian.</summary>
    Integer = 1,

    /// <summary>An unsigned 64-bit integer of 2^63 or more, which must not pass for a negative one.</summary>
    LargeUnsigned = 2,

    /// <summary>The bits of a double, with one zero and one NaN.</summary>
    Float = 3,

    /// <summary>Bytes, or text as UTF-8. As a member, they follow their 32-bit length.</summary>
    Bytes = 4,

    /// <summary>Framed members. As a tag, it opens a tuple or record, and so tells one of nulls from a null one.</summary>
    Members = 5,

    /// <summary>Only a tag, which closes a sequence.</summary>
    End = 6,
}
