namespace Sketch.Linq.Measures;

/// <summary>Stores a top-keys summary with its keys. They are hashed afresh on loading, so the bytes don't depend on the seed.</summary>
/// <param name="plan">How keys are hashed and stored.</param>
/// <param name="takesAnySize">Whether to accept any stored number of kept keys, and not only the plan's.</param>
internal sealed class TopKeysCodec<TKey>(TopKeysPlan<TKey> plan, bool takesAnySize = false) : SketchCodec<MisraGries<TKey>>
{
    public override string StoredName()
    {
        plan.Hasher.RequirePortable();
        return $"top keys of {plan.Hasher.Encoder.Name} as {plan.Keys.Codec.Name}";
    }

    public override void Write(ByteWriter writer, MisraGries<TKey> sketch)
    {
        writer.Number(sketch.Kept);
        writer.Number(sketch.Total);
        writer.Number(sketch.Floor);
        writer.Number(sketch.Count);
        foreach (Counter<TKey> counter in sketch.Counters)
        {
            plan.Keys.Codec.Write(writer, plan.Keys.Checked(counter.Label, counter.Hash));
            writer.Number(counter.Most);
            writer.Number(counter.Doubt);
        }
    }

    public override MisraGries<TKey> Read(ref ByteReader reader)
    {
        int kept = (int)reader.Number("number of kept keys", 2, TopKeysPlan<TKey>.MostKept);
        reader.Require(takesAnySize || kept == plan.Kept, "its top keys have another size than it says");
        long total = reader.Number("total weight");
        long floor = reader.Number("floor", 0, total);
        List<Counter<TKey>> counters = [];
        for (long count = reader.Number("number of keys", floor > 0 ? kept : 0, 2 * kept); count > 0; count--)
        {
            TKey key = plan.Keys.Codec.Read(ref reader);
            counters.Add(new(plan.Hasher.Hash(key), key, reader.Number("weight", floor, total), reader.Number("doubt", 0, floor)));
        }

        return MisraGries<TKey>.Of(kept, comparer: null, total, floor, counters)
            ?? throw reader.Damaged("its keys repeat, or their weights don't fit its total");
    }
}
