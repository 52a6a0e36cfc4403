namespace Sketch.Linq.Storage;

/// <summary>Stores an F2 sketch: its rows and width, and then its hashes and weights while it is exact, or else its counters.</summary>
internal sealed class F2Body(F2Counter counter) : SketchBody(SketchKind.F2)
{
    private const long MostCounters = MemoryLimit.BytesPerSketch / sizeof(long);

    // The smallest delta needs about half as many rows. There must be a limit, as estimating puts a number per row on the stack.
    private const int MostRows = 4095;

    public F2Counter Counter { get; } = counter;

    public override Accuracy Accuracy => Counter.Plan.Accuracy;

    public override Estimate Estimate => Counter.Read();

    public static F2Body Read(ref ByteReader reader, Accuracy accuracy)
    {
        int rows = (int)reader.Number("number of rows", 1, MostRows);
        reader.Require(rows % 2 == 1, "its number of rows is even");
        var plan = new F2Plan(accuracy, rows, (int)reader.Number("width", 1, MostCounters / rows));
        RequireSize(reader, accuracy, plan.Width);
        long form = reader.Number("number of hashes plus one", 0, plan.ExactLimit + 1);
        return new(form == 0 ? ReadCounters(ref reader, plan) : WeightList.Read(ref reader, form - 1, plan.Create()));
    }

    public override void Merge(SketchBody other) => Counter.Merge(((F2Body)other).Counter);

    public override void Write(ByteWriter writer)
    {
        writer.Number(Counter.Plan.Rows);
        writer.Number(Counter.Plan.Width);
        writer.Number(Counter.IsDense ? 0 : Counter.Table.Count + 1);
        if (!Counter.IsDense)
        {
            WeightList.Write(writer, Counter.Table);
            return;
        }

        for (int row = 0; row < Counter.Plan.Rows; row++)
        {
            foreach (long counter in Counter.Dense.Row(row))
            {
                writer.Signed(counter);
            }
        }
    }

    private static F2Counter ReadCounters(ref ByteReader reader, F2Plan plan)
    {
        reader.RequireBytes(plan.Rows * plan.Width);
        long[] counters = new long[plan.Rows * plan.Width];
        long oddRows = 0;
        for (int row = 0; row < plan.Rows; row++)
        {
            long parity = 0;
            foreach (ref long counter in counters.AsSpan(row * plan.Width, plan.Width))
            {
                parity ^= counter = reader.Signed();
            }

            oddRows += parity & 1;
        }

        // Every row takes every weight, with one sign or the other, so their sums are all odd or all even.
        reader.Require(oddRows % plan.Rows == 0, "its rows can't have seen the same weights");
        try
        {
            return new(plan, new SignSketch(plan.Rows, counters));
        }
        catch (OverflowException)
        {
            throw WeightList.TooHeavy(reader);
        }
    }
}
