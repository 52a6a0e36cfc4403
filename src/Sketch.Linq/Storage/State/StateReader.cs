namespace Sketch.Linq.Storage;

/// <summary>Reads what a <see cref="StateWriter"/> wrote, in any version. The bytes may be damaged, so every field is checked.</summary>
internal ref struct StateReader(ReadOnlySpan<byte> fields, StoredSteps steps)
{
    public const string Format = "stored state";
    public const string StepsOverflow = "its steps add up to more than a sketch can take";
    private const byte LatestVersion = 2;

    /// <summary>The fields that are still to be read. It is a field so that a sketch's codec can take it by reference.</summary>
    public ByteReader Bytes = new(fields, Format);

    private Dictionary<Extra, byte[]>? _extras;

    /// <summary>Turns the stored step numbers into ours.</summary>
    public StoredSteps Steps { get; set; } = steps;

    /// <summary>Says where each stored part goes. It is null if the measure was stored without names, and so is unchanged.</summary>
    public PartMap? PartMap { get; set; }

    /// <summary>Checks the header and the checksum, and gives a reader of the fields.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, are no stored state, or are from a later release.</exception>
    public static StateReader Open(ReadOnlySpan<byte> bytes, out string storedName)
    {
        ByteReader content = Envelope.Open(
            bytes, StateWriter.Magic, LatestVersion, Format,
            "they don't start with \"SKQ\", as checkpoints, summaries, live objects and top keys do",
            "Pass the bytes just as this library gave them.");
        storedName = Encoding.UTF8.GetString(content.Sized());
        var reader = new StateReader(content.Rest, new());
        reader._extras = content.Version == 1 ? null : reader.ReadExtras();
        return reader;
    }

    /// <summary>Runs arithmetic that involves loaded states only, so that an overflow can only mean damaged bytes.</summary>
    public static void RequireNoOverflow(string causeIfNot, Action arithmetic)
    {
        try
        {
            arithmetic();
        }
        catch (OverflowException)
        {
            throw new ByteReader([], Format).Damaged(causeIfNot);
        }
    }

    public readonly void Require(bool condition, string causeIfNot) => Bytes.Require(condition, causeIfNot);

    /// <summary>Gives a reader of an optional section. If the state lacks it, that reader is empty.</summary>
    public readonly StateReader Extra(Extra tag) => new(_extras?.GetValueOrDefault(tag), Steps);

    public readonly bool Has(Extra tag) => _extras?.ContainsKey(tag) == true;

    public long Number(string name, long least = 0, long most = long.MaxValue) => Bytes.Number(name, least, most);

    /// <summary>Reads the length of a list. Each entry takes at least a byte, so damaged bytes can't claim a huge one.</summary>
    public long Length(string name) => Number(name, 0, Bytes.Remaining);

    public long? Time() => Number("time", 0, Calendar.LastTick + 1) is long stored and > 0 ? stored - 1 : null;

    /// <summary>Reads the number of a step that need not have items, or <see cref="StepNumber.None"/>.</summary>
    public long StepOrNone()
    {
        long step = Bytes.Signed();
        Require(step == StepNumber.None || (HasRoom(step) && HasRoom(step + Steps.Shift)), "a step is out of range");
        return step == StepNumber.None ? step : step + Steps.Shift;

        // Adding a window's length to a step must not overflow.
        static bool HasRoom(long step) => step is > long.MinValue / 2 and < long.MaxValue / 2;
    }

    /// <summary>Reads the number of a step that has items, which must be later than <paramref name="after"/>.</summary>
    public long Step(long after = StepNumber.None)
    {
        long step = StepOrNone();
        Require(step > after, "its steps are repeated or out of order");
        Steps.Note(step);
        return step;
    }

    /// <summary>Loads each part of a new state. A part that the bytes lack stays empty, and one that only they have is skipped.</summary>
    public void Parts(IHasParts state)
    {
        List<IPart> parts = state.Parts();
        if (PartMap is null)
        {
            foreach (IPart part in parts)
            {
                part.LoadPart(ref this);
            }

            return;
        }

        foreach ((int? target, PartMap? inner) in PartMap.Parts)
        {
            var block = new StateReader(Bytes.Sized(), Steps) { PartMap = inner, _extras = _extras };
            if (target is int place)
            {
                parts[place].LoadPart(ref block);
                block.Bytes.RequireEnd();
            }
        }
    }

    private Dictionary<Extra, byte[]> ReadExtras()
    {
        Dictionary<Extra, byte[]> extras = [];
        for (long count = Number("number of extras", 1, Bytes.Remaining), tag = 0; count > 0; count--)
        {
            tag = Number("tag", tag + 1, int.MaxValue);
            extras[(Extra)tag] = Enum.IsDefined((Extra)tag) ? Bytes.Sized().ToArray() : throw new InvalidDataException(
                $"The bytes use a feature that this release lacks (tag {tag}). Update Sketch.Linq.");
        }

        return extras;
    }
}
