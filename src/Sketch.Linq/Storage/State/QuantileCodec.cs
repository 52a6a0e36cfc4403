namespace Sketch.Linq.Storage;

/// <summary>Stores the buckets of a quantile sketch. The requested quantiles are not stored, so a later query may ask for others.</summary>
internal sealed class QuantileCodec(QuantilePlan plan) : SketchCodec<QuantileSketch>
{
    public override string StoredName() => FormattableString.Invariant($"quantiles at epsilon {plan.Epsilon:R}");

    public override void Write(ByteWriter writer, QuantileSketch sketch)
    {
        (int Bucket, long Count)[] entries = [.. sketch.Entries];
        writer.Number(entries.Length);
        if (entries.Length == 0)
        {
            return;
        }

        writer.Double(sketch.Min);
        writer.Double(sketch.Max);
        writer.Byte(sketch.IsWhole ? 1 : 0);
        int last = entries[0].Bucket;
        foreach ((int bucket, long count) in entries)
        {
            writer.Number(bucket - last);
            writer.Number(count);
            last = bucket;
        }
    }

    public override QuantileSketch Read(ref ByteReader reader)
    {
        QuantileSketch sketch = plan.Create();
        long entries = reader.Number("number of buckets", 0, reader.Remaining);
        if (entries == 0)
        {
            return sketch;
        }

        (double min, double max) = (reader.Double(), reader.Double());
        bool isWhole = reader.Number("mark of whole numbers", 0, 1) == 1;
        reader.Require(IsValue(min) && IsValue(max) && min <= max, "its least and greatest values are impossible");
        sketch.Cover(min, max, isWhole);
        int bucket = plan.Buckets.Of(min);
        int last = plan.Buckets.Of(max);
        for (long at = 0; at < entries; at++)
        {
            bucket += (int)reader.Number("step between buckets", Math.Min(at, 1), at == 0 ? 0 : last - bucket);
            (double lower, double upper) = sketch.RangeOf(bucket);
            reader.Require(lower <= upper && plan.Buckets.Of(lower) == bucket, "it counts values in a bucket that can have none");
            sketch.Add(bucket, reader.Number("count of a bucket", 1, long.MaxValue - sketch.Count));
        }

        reader.Require(bucket == last && (sketch.Count > 1 || min == max), "its buckets don't end at its greatest value");
        return sketch;

        bool IsValue(double value) => double.IsFinite(value) && (!isWhole || double.IsInteger(value));
    }
}
