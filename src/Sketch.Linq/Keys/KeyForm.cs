namespace Sketch.Linq.Keys;

/// <summary>The kinds of part in an encoded key. The values are hashed as the tags of the parts, so they must never change.</summary>
internal enum KeyForm : byte
{
    /// <summary>No payload.</summary>
    Null = 0,

    /// <summary>A signed 64-bit integer, little-endian.</summary>
    Integer = 1,

    /// <summary>An unsigned 64-bit integer of 2^63 or more, which must differ from the negative integer with the same bits.</summary>
    LargeUnsigned = 2,

    /// <summary>The bits of a double. Negative zero is written as zero, and all NaNs are written alike.</summary>
    Float = 3,

    /// <summary>Bytes, or text as UTF-8. Within a larger key, their 32-bit length comes first.</summary>
    Bytes = 4,

    /// <summary>Several tagged parts. As a tag it opens a tuple, record or sequence, so that (null, null) differs from null.</summary>
    Members = 5,

    /// <summary>Only a tag, which closes a sequence.</summary>
    End = 6,
}
