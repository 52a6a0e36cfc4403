namespace Sketch.Linq.Storage;

/// <summary>Stores a distinct sketch: its precision, and then its hashes while it is exact, or else its compressed registers.</summary>
internal sealed class DistinctBody(DistinctCounter counter) : SketchBody(SketchKind.Distinct)
{
    private static readonly int MaxPrecision = BitOperations.Log2(MemoryLimit.BytesPerSketch / sizeof(uint));

    public DistinctCounter Counter { get; } = counter;

    public override Accuracy Accuracy => Counter.Plan.Accuracy;

    public override Estimate Estimate => Counter.Read();

    public static DistinctBody Read(ref ByteReader reader, Accuracy accuracy)
    {
        var plan = new DistinctPlan(accuracy, (int)reader.Number("precision", DistinctPlan.MinPrecision, MaxPrecision));
        RequireSize(reader, accuracy, 1 << plan.Precision);
        long form = reader.Number("number of hashes plus one", 0, plan.ExactLimit + 1);
        if (form == 0)
        {
            return new(new DistinctCounter(plan, new ExaLogLog(RegisterCoder.Read(ref reader, plan.Precision))));
        }

        DistinctCounter counter = plan.Create();
        foreach (ulong hash in HashList.Read(ref reader, form - 1))
        {
            counter.Add(hash);
        }

        return new(counter);
    }

    public override void Merge(SketchBody other) => Counter.Merge(((DistinctBody)other).Counter);

    public override void Write(ByteWriter writer)
    {
        writer.Number(Counter.Plan.Precision);
        writer.Number(Counter.IsDense ? 0 : Counter.Table.Count + 1);
        if (Counter.IsDense)
        {
            RegisterCoder.Write(writer, Counter.Dense.Registers);
        }
        else
        {
            HashList.Write(writer, SortedTable.Of(Counter.Table).Hashes);
        }
    }
}
