namespace Sketch.Linq;

public abstract partial class Measure<TSource, TValue>
{
    internal StateHeader SummaryHeader => field ??= new("summary", grid: null, Outline()) { NeedsEveryPart = true };

    /// <summary>Creates an empty summary: a state of this measure that you can add to, merge and store.</summary>
    /// <returns>The summary.</returns>
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge.</exception>
    public Summary<TSource, TValue> NewSummary() => new(Merging(), Create());

    /// <summary>Loads what <see cref="Summary{TSource, TValue}.ToBytes"/> stored.</summary>
    /// <param name="bytes">A summary of this measure. It may have extra <see cref="Named"/> parts, or have them in another order.</param>
    /// <returns>The summary.</returns>
    /// <exception cref="InvalidDataException">The bytes are damaged, or of another measure, or lack one of this one's parts.</exception>
    /// <exception cref="NotSupportedException">A part of the measure doesn't merge, or can't be stored.</exception>
    public Summary<TSource, TValue> LoadSummary(ReadOnlySpan<byte> bytes)
    {
        Accumulator<TSource, TValue> state = Merging().Create();
        SummaryHeader.Load(bytes, (ref reader) => reader.Parts(state));
        return new(this, state);
    }

    internal Accumulator<TSource, TValue> CopyOf(Accumulator<TSource, TValue> state)
    {
        Accumulator<TSource, TValue> copy = Create();
        copy.Merge(state);
        return copy;
    }

    /// <summary>Returns this measure, or throws if its states can't be merged.</summary>
    internal Measure<TSource, TValue> Merging()
    {
        Traits.RequireMerging("A summary is copied and merged", "Leave that part out of it.");
        return this;
    }
}
