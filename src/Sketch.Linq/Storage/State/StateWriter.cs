using System.IO.Hashing;

namespace Sketch.Linq.Storage;

/// <summary>
/// Writes a stored state: a checkpoint, a summary, a live object or top keys. It adds the header and the checksum, and chooses the
/// format's version, so the code that writes the fields knows nothing of versions. docs/reference/stored-state.md has the layout.
/// </summary>
internal sealed class StateWriter : ByteWriter
{
    private readonly SortedDictionary<Extra, StateWriter> _extras = [];

    public static ReadOnlySpan<byte> Magic => "SKQ"u8;

    /// <summary>Stores fields under a name for what they belong to. A reader refuses bytes that have another name.</summary>
    public static byte[] Write(string storedName, Action<StateWriter> write)
    {
        var fields = new StateWriter();
        write(fields);

        // Version 1 has no extras. It is written whenever it can be, so that older releases read all that they could have written.
        var writer = new ByteWriter();
        writer.Bytes(Magic);
        writer.Byte(fields._extras.Count == 0 ? 1 : 2);
        writer.Sized(Encoding.UTF8.GetBytes(storedName));
        if (fields._extras.Count > 0)
        {
            writer.Number(fields._extras.Count);
            foreach ((Extra tag, StateWriter extra) in fields._extras)
            {
                writer.Number((int)tag);
                writer.Sized(extra.Written);
            }
        }

        writer.Bytes(fields.Written);
        writer.UInt32(Crc32.HashToUInt32(writer.Written));
        return writer.Written.ToArray();
    }

    /// <summary>Gives the writer of an optional section, which is stored before the fields.</summary>
    public StateWriter Extra(Extra tag) => _extras.GetValueOrDefault(tag) ?? (_extras[tag] = new());

    /// <summary>Writes the number of a step, or the mark for none.</summary>
    public void Step(long? step) => Signed(step ?? StepNumber.None);

    /// <summary>Writes an instant in UTC ticks, or the mark for none.</summary>
    public void Time(long? ticks) => Number(ticks + 1 ?? 0);

    /// <summary>Writes the state of each part of a measure.</summary>
    public void Parts(IHasParts state)
    {
        foreach (IPart part in state.Parts())
        {
            int start = Length;
            part.WritePart(this);

            // A measure with names may lose a part before it is loaded again. The length lets the reader skip that part.
            if (_extras.ContainsKey(Storage.Extra.Names))
            {
                EndBlock(start);
            }
        }
    }
}
