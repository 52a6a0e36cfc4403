namespace Sketch.Linq.Storage;

/// <summary>Writes the names of a shape and a measure before their state, and loads only states whose names are compatible.</summary>
/// <param name="shape">The stored name of the shape. If there is a grid, this ends with the grid's stored name.</param>
/// <param name="grid">The calendar, if the steps are on one.</param>
/// <param name="measure">Names the measure and its parts.</param>
internal sealed class StateHeader(string shape, StepGrid? grid, Outline measure)
{
    private readonly string _shape = StoredText.AsStored(shape);
    private readonly string _measure = StoredText.AsStored(measure.Text);

    public delegate void Loader(ref StateReader reader);

    /// <summary>Whether to refuse bytes that lack a named part, which otherwise starts empty.</summary>
    public bool NeedsEveryPart { get; init; }

    private string StoredName => $"{_shape}: {_measure}";

    public byte[] Write(Action<StateWriter> write) => StateWriter.Write(StoredName, writer =>
    {
        if (measure.HasNames)
        {
            StateWriter names = writer.Extra(Extra.Names);
            names.Sized(Encoding.UTF8.GetBytes(_shape));
            measure.Write(names);
        }

        write(writer);
    });

    public byte[] Write(IHasParts state) => Write(writer => writer.Parts(state));

    /// <exception cref="InvalidDataException">The bytes are damaged, or those of another shape or measure.</exception>
    public void Load(ReadOnlySpan<byte> bytes, Loader load)
    {
        StateReader reader = StateReader.Open(bytes, out string stored);
        if (reader.Has(Extra.Names))
        {
            ByteReader names = reader.Extra(Extra.Names).Bytes;
            reader.Steps = StepsOf(Encoding.UTF8.GetString(names.Sized()), Refusal);
            PartMap parts = PartMap.Of(names.Rest, measure, Refusal);
            reader.PartMap = NeedsEveryPart && parts.FirstNew is PartNode lacking
                ? throw Refusal($"The {lacking} is not in them, and a summary has no way to show that it is incomplete. ")
                : parts.KeepsAny ? parts : throw Refusal("The two have no named part in common. ");
        }
        else if (stored.EndsWith($": {_measure}", StringComparison.Ordinal))
        {
            reader.Steps = StepsOf(stored[..^(_measure.Length + 2)], Refusal);
        }
        else
        {
            throw Refusal(measure.HasNames ? "They have no names: add those in one run, and change the parts in the next. " : "");
        }

        load(ref reader);
        reader.Bytes.RequireEnd();

        InvalidDataException Refusal(string cause) => StoredText.OfAnother(stored, StoredName, cause);
    }

    // A zone can have several ids, such as Asia/Calcutta and Asia/Kolkata, and a machine may switch between them. So if only the zone
    // differs, the state is accepted as long as its steps begin and end at the same instants as ours.
    private StoredSteps StepsOf(string stored, Func<string, InvalidDataException> refusal)
    {
        if (stored == _shape)
        {
            return new();
        }

        string beforeGrid = _shape[..^(grid?.StoredName().Length ?? 0)];
        if (grid is null || !stored.StartsWith(beforeGrid, StringComparison.Ordinal))
        {
            throw refusal("");
        }

        (StepGrid theirs, long shift) = grid.Recognize(stored[beforeGrid.Length..], out string cause) ?? throw refusal(cause);
        return new(shift, step =>
        {
            if (!grid.HasSameEdges(theirs, step))
            {
                throw refusal("Their steps or periods begin at other times in the two zones. ");
            }
        });
    }
}
