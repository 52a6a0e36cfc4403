namespace Sketch.Linq.Statistics;

/// <summary>How an <see cref="Estimate"/> prints.</summary>
internal static class EstimateText
{
    // A smaller relative error would print as ±0.0%, so the bounds are printed instead.
    private const double LeastShown = 1e-10;

    public static string Of(Estimate estimate, string? format, IFormatProvider? culture)
    {
        string value = Number(estimate.Value);
        if (estimate.IsExact)
        {
            return $"{value} (exact)";
        }

        // Only certainty prints as 100%.
        double percent = estimate.Confidence < 1 ? Math.Min(estimate.Confidence * 100, 99.999999999999) : estimate.Confidence * 100;
        string confidence = percent.ToString("0.############", culture);
        double below = (estimate.Value / estimate.LowerBound) - 1;
        double above = 1 - (estimate.Value / estimate.UpperBound);

        // Only bounds that come from one relative error can be summed up as ±e.
        return below >= LeastShown && Math.Abs(below - above) < Math.Min(1e-9, below / 1000)
            ? $"{value} ±{Percent(below, culture)}% ({confidence}%)"
            : $"{value} [{Number(estimate.LowerBound)} to {Number(estimate.UpperBound)}] ({confidence}%)";

        string Number(double number) => number.ToString(string.IsNullOrEmpty(format) ? FormatOf(number, estimate) : format, culture);
    }

    // Counts print as whole numbers, but a ratio such as Jaccard's would round to nothing.
    private static string FormatOf(double number, Estimate of) => Math.Abs(number) switch
    {
        < 1000 when of is { Confidence: 1, IsExact: false } => "G4",
        < 10 => "G3",

        // A custom format prints 15 significant digits and then zeros, so larger numbers use standard formats, which print every digit.
        < 1e14 when of.IsExact => "#,0.###",
        < 1e21 => "N0",
        _ => of.Confidence == 1 ? "g" : "0.###e+0",
    };

    private static string Percent(double fraction, IFormatProvider? culture) =>
        (fraction * 100).ToString(fraction < 0.0001 ? "0.0#######" : "0.0##", culture);
}
