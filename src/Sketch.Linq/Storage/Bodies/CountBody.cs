namespace Sketch.Linq.Storage;

/// <summary>
/// Stores a Morris counter: its exact limit, level, gap, random stream and merge error. With the stream stored, a loaded counter continues
/// just as the original would, and can be merged without the seed. So the stream must not reveal the seed.
/// </summary>
internal sealed class CountBody(Morris counter) : SketchBody(SketchKind.Count)
{
    // A merge stops at 1e300, and may round up from there by a factor of 2 at most.
    private const double MostValue = 1e301;

    public Morris Counter { get; } = counter;

    public override Accuracy Accuracy => Counter.Plan.Accuracy;

    public override Estimate Estimate => Counter.Read();

    /// <summary>The plan of a counter that may be stored. The default seed is no secret, so it keeps the stream of ApproxCount.</summary>
    public static MorrisPlan PlanFor(Accuracy accuracy, ulong seed) => MorrisPlan.For(accuracy, seed: 0) is var plan && seed != 0
        ? plan with { FirstStream = Fingerprints.StreamOf(seed) }
        : plan;

    public static CountBody Read(ref ByteReader reader, Accuracy accuracy)
    {
        var plan = new MorrisPlan(accuracy, reader.Number("exact limit", 1, MorrisPlan.MaxExactLimit), Seed: 0);
        if (plan.ExactLimit < MorrisPlan.MaxExactLimit)
        {
            RequireSize(reader, accuracy, plan.ExactLimit);
        }

        long level = reader.Number("level");
        reader.Require(plan.Scale.ValueOf(level) <= MostValue, "its count is more than a counter can reach");
        long gap = reader.Number("gap", 1, level <= plan.ExactLimit ? 1 : long.MaxValue);
        ulong stream = reader.UInt64();

        // Non-negative doubles sort like their bits, so a range check on the bits also checks the value.
        long mostError = level <= plan.ExactLimit ? 0 : BitConverter.DoubleToInt64Bits(MorrisPlan.MostMergeError * MostValue);
        long error = reader.Version == 1 ? 0 : reader.Number("merge error", 0, mostError);
        return new(new Morris(plan, level, stream, gap, BitConverter.Int64BitsToDouble(error)));
    }

    public override void Merge(SketchBody other) => Counter.Merge(((CountBody)other).Counter);

    public override void Write(ByteWriter writer)
    {
        writer.Number(Counter.Plan.ExactLimit);
        writer.Number(Counter.Level);
        writer.Number(Counter.Gap);
        writer.UInt64(Counter.Stream);
        writer.Number(BitConverter.DoubleToInt64Bits(Counter.MergeError));
    }
}
