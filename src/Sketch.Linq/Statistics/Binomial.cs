namespace Sketch.Linq.Statistics;

/// <summary>The exact binomial tail, in logarithms.</summary>
internal static class Binomial
{
    /// <summary>ln P(X ≥ <paramref name="least"/>) for X successes in <paramref name="trials"/> of chance <paramref name="p"/>.</summary>
    public static double LogUpperTail(int trials, int least, double p)
    {
        if (least > trials || (least > 0 && p <= 0))
        {
            return double.NegativeInfinity;
        }

        if (least <= 0 || p >= 1)
        {
            return 0;
        }

        if (least < trials * p)
        {
            // Below the mean the terms rise before they fall, and the loop needs falling terms. So sum the other tail instead.
            return Math.Log(1 - Math.Exp(LogUpperTail(trials, trials - least + 1, 1 - p)));
        }

        double sum = 0;
        double term = 1;
        for (int k = least; k <= trials && term > sum * 1e-17; k++)
        {
            sum += term;
            term *= (trials - k) / (k + 1.0) * (p / (1 - p));
        }

        return LogFactorial(trials) - LogFactorial(least) - LogFactorial(trials - least)
            + (least * Math.Log(p)) + ((trials - least) * Math.Log(1 - p)) + Math.Log(sum);
    }

    private static double LogFactorial(int count)
    {
        if (count < 30)
        {
            double product = 1;
            for (int k = 2; k <= count; k++)
            {
                product *= k;
            }

            return Math.Log(product);
        }

        // Stirling's series. The first term left out is below 1e-13.
        double n = count;
        return (n * Math.Log(n)) - n + (Math.Log(2 * Math.PI * n) / 2)
            + (1 / (12 * n)) - (1 / (360 * n * n * n)) + (1 / (1260 * n * n * n * n * n));
    }
}
