namespace Sketch.Linq.Storage;

/// <summary>Stores a set sketch: its capacity, theta and entries and, from version 2, its ceiling (the size of a known superset).</summary>
internal sealed class SetBody(ThetaSample sample) : SketchBody(SketchKind.Set)
{
    public ThetaSample Sample { get; } = sample;

    public override Accuracy Accuracy => Sample.Plan.Accuracy;

    public override Estimate Estimate => Sample.Read();

    public static SetBody Read(ref ByteReader reader, Accuracy accuracy)
    {
        var plan = new SetPlan(accuracy, (int)reader.Number("capacity", SetPlan.MinCapacity, SetPlan.MaxCapacity));
        RequireSize(reader, accuracy, plan.Capacity);
        ulong theta = ThetaSample.Everything - (ulong)reader.Number("fall of theta", 0, long.MaxValue - 1);
        ulong[] entries = HashList.Read(ref reader, reader.Number("number of entries", 0, plan.Capacity));
        reader.Require(entries.Length == 0 || (entries[0] > 0 && entries[^1] < theta), "an entry is not between 0 and theta");
        if (reader.Version == 1 || theta == ThetaSample.Everything || reader.Number("number of ceilings", 0, 1) == 0)
        {
            return new(new ThetaSample(plan, theta, entries));
        }

        var ceiling = new Estimate(reader.Double(), reader.Double(), reader.Double(), reader.Double());
        reader.Require(
            entries.Length <= ceiling.LowerBound && ceiling.LowerBound <= ceiling.Value && ceiling.Value <= ceiling.UpperBound
            && double.IsFinite(ceiling.UpperBound) && (ceiling.IsExact || Accuracy.IsFraction(ceiling.Confidence)),
            "its ceiling is not a size that holds its entries");
        return new(new ThetaSample(plan, theta, entries, ceiling));
    }

    public override void Merge(SketchBody other) => Sample.Merge(((SetBody)other).Sample);

    public override void Write(ByteWriter writer)
    {
        writer.Number(Sample.Plan.Capacity);
        writer.Number((long)(ThetaSample.Everything - Sample.Theta));
        writer.Number(Sample.Count);
        HashList.Write(writer, Sample.Entries);
        if (!Sample.IsExact)
        {
            writer.Number(Sample.Ceiling is null ? 0 : 1);
        }

        if (Sample.Ceiling is { } ceiling)
        {
            Array.ForEach([ceiling.Value, ceiling.LowerBound, ceiling.UpperBound, ceiling.Confidence], writer.Double);
        }
    }
}
