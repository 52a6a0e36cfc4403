using System.Globalization;

namespace Sketch.Linq.Live;

/// <summary>Every setting that affects a gauge's values, except for how its keys are hashed.</summary>
internal sealed record GaugeSettings(TimeWindows Windows, DistinctPlan Plan, int CardinalityLimit, TimeProvider Clock)
{
    /// <summary>The series without tags and the overflow series come on top of the limit.</summary>
    public int MostSeries => int.CreateSaturating(CardinalityLimit + 2L);

    /// <summary>Whether a series notes when it last saw each key, which in a long window takes less than a sketch for each step.</summary>
    public bool Slides => BytesOfSlider(Plan) < (double)Windows.Steps * Plan.MaxBytes;

    public GaugeSettings Checked()
    {
        double bytes = MostSeries * BytesOfSeries(Plan);
        if (bytes <= WindowSize.MaxBytes)
        {
            return this;
        }

        double limit = Math.Floor(WindowSize.MaxBytes / BytesOfSeries(Plan)) - 2;
        double? epsilon = WindowCost.OfEpsilon(bytes, Plan.Accuracy.Epsilon).Dial!.ValueWithin(WindowSize.MaxBytes);
        string byLimit = limit >= 1 ? FormattableString.Invariant($"Lower CardinalityLimit to {limit:N0}, or use") : "Use";
        string byAccuracy =
            epsilon is double value && MostSeries * BytesOfSeries(DistinctPlan.For(new(value, Plan.Accuracy.Delta))) <= WindowSize.MaxBytes
                ? FormattableString.Invariant($"epsilon: {value:0.############}")
                : "a coarser accuracy";

        // No one parameter is at fault: it is the limit, the window and the accuracy together.
        throw new ArgumentOutOfRangeException(paramName: null, string.Create(
            CultureInfo.InvariantCulture,
            $"{CardinalityLimit:N0} tag sets with {Windows.Steps:N0} steps each can grow to {MemoryLimit.Describe(bytes)}, and the limit " +
            $"is {MemoryLimit.Describe(WindowSize.MaxBytes)}. {byLimit} {byAccuracy}."));
    }

    private double BytesOfSlider(DistinctPlan plan) => Sliders.CostOf(plan, new(Windows.Steps)).Bytes + plan.MaxBytes;

    private double BytesOfSeries(DistinctPlan plan) => Math.Min(BytesOfSlider(plan), (double)Windows.Steps * plan.MaxBytes);
}
