namespace Sketch.Linq.Sketches.F2;

/// <summary>The inner product of two F2 sketches of one plan (Alon, Gibbons, Matias and Szegedy, 1999).</summary>
internal static class F2Product
{
    /// <summary>The bounds rest on at most this many estimates: the product, and each side's F2.</summary>
    public const int MostEstimates = 3;

    // A row's product has a variance of at most 2·F2(a)·F2(b)/width, so the plan's sizing holds the median to
    // epsilon·sqrt(F2(a)·F2(b)).
    public static Estimate Of(F2Counter a, F2Counter b)
    {
        if (!a.IsDense && !b.IsDense)
        {
            return Estimate.Whole(OfTables(a, b));
        }

        (Estimate squaresA, Estimate squaresB) = (a.Read(), b.Read());
        if (squaresA == Estimate.Exact(0) || squaresB == Estimate.Exact(0))
        {
            return Estimate.Exact(0);
        }

        (SignSketch left, SignSketch right) = (RowsOf(a), RowsOf(b));
        double[] products = new double[a.Plan.Rows];
        for (int row = 0; row < products.Length; row++)
        {
            products[row] = (double)SignSketch.Dot(left.Row(row), right.Row(row));
        }

        Accuracy accuracy = a.Plan.Accuracy;
        double value = Copies.Median(products);
        double error = accuracy.Epsilon * Math.Sqrt(squaresA.UpperBound * squaresB.UpperBound);
        int estimates = a.IsDense && b.IsDense ? MostEstimates : MostEstimates - 1;
        return new(value, value - error, value + error, Math.Clamp(1 - (estimates * accuracy.Delta), 0, accuracy.Confidence));
    }

    private static Int128 OfTables(F2Counter a, F2Counter b)
    {
        Int128 sum = 0;
        foreach ((ulong hash, long weight) in b.Table)
        {
            sum += Math.BigMul(a.Table.Find(hash), weight);
        }

        return sum;
    }

    private static SignSketch RowsOf(F2Counter counter)
    {
        if (counter.IsDense)
        {
            return counter.Dense;
        }

        var rows = new SignSketch(counter.Plan.Rows, new long[counter.Plan.Rows * counter.Plan.Width]);
        foreach ((ulong hash, long weight) in counter.Table)
        {
            rows.Add(hash, weight);
        }

        return rows;
    }
}
